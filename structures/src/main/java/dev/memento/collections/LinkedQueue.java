package dev.memento.collections;

import dev.memento.Pure;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Optional;
import java.util.function.Function;

/**
 * A queue's steps on a {@link Chain}. The algorithms differ only in how they add and take;
 * replaying, waiting and reading are here. Reading costs no fence, or one if it is recorded, and a
 * record pins the block whose element its step returned.
 */
abstract class LinkedQueue {
  /**
   * An element, and where an iteration found it. The node may have been freed since.
   *
   * @param <T> the type of the element
   */
  record Place<T>(T element, long node, long position) {}

  /** In place of a decoder, for a caller that does not look at what it takes. */
  @Pure static final Function<byte[], Boolean> DISCARD = bytes -> true;

  final Chain chain;

  LinkedQueue(Chain chain) {
    this.chain = chain;
  }

  /** Takes the step by adding an element. */
  abstract void append(Step step, byte[] element);

  /** Takes the step by removing the first element, or leaves it open if there is none. */
  abstract <T> Optional<T> tryTake(Step step, @Pure Function<byte[], T> decoder);

  /** Marks a guarded node as taken, unless it has left the queue. */
  abstract boolean tryRemove(Step step, long node, long position);

  final boolean enqueue(Step step, byte[] element) {
    step.argument(element);
    if (!step.isRecorded()) {
      append(step, element);
    }
    return true;
  }

  final <T> Optional<T> dequeue(Step step, @Pure Function<byte[], T> decoder) {
    if (step.isRecorded()) {
      return decode(step, step.recordedBlock(), decoder);
    }
    Optional<T> element = tryTake(step, decoder);
    if (element.isEmpty()) {
      step.record(0, Word.NULL);
    }
    return element;
  }

  /** Removes the first element, waiting up to {@code nanos} for there to be one. */
  final <T> Optional<T> awaitAndDequeue(Step step, @Pure Function<byte[], T> decoder, long nanos)
      throws InterruptedException {
    if (step.isRecorded()) {
      return decode(step, step.recordedBlock(), decoder);
    }
    long start = System.nanoTime();
    while (true) {
      Optional<T> element = tryTake(step, decoder);
      if (element.isPresent()) {
        return element;
      }
      long left = nanos - (System.nanoTime() - start);
      if (nanos <= 0 || left <= 0) {
        step.record(0, Word.NULL);
        return element;
      }
      step.awaitChange(left);
    }
  }

  final <T> Optional<T> peek(Step step, @Pure Function<byte[], T> decoder) {
    if (step.isRecorded()) {
      return decode(step, step.recordedBlock(), decoder);
    }
    while (true) {
      long first = chain.front(step).first();
      long holder = first == Word.NULL ? Word.NULL : chain.holder(step, first);
      if (first == Word.NULL || holder != Word.NULL) {
        Optional<T> element = decode(step, holder, decoder);
        step.record(0, holder);
        return element;
      }
    }
  }

  final long size(Step step) {
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    long size = chain.size(step);
    step.record(size, Word.NULL);
    return size;
  }

  /** Returns the first element after the node that was at {@code position}, or -1 for the start. */
  final <T> Optional<Place<T>> after(
      Step step, long node, long position, @Pure Function<byte[], T> decoder) {
    while (true) {
      long next = chain.after(step, node, position);
      if (next == Word.NULL) {
        return Optional.empty();
      }
      long at = Chain.position(step, next);
      Optional<T> element = decode(step, chain.holder(step, next), decoder);
      if (element.isPresent()) {
        return Optional.of(new Place<>(element.get(), next, at));
      }
    }
  }

  /** Removes an element from wherever it is. Its node stays until the head reaches it. */
  final boolean remove(Step step, Place<?> place) {
    boolean removed =
        chain.prepareRemoval(step, place.node, place.position)
            && tryRemove(step, place.node, place.position);
    if (removed) {
      Chain.freeElement(step, place.node);
      chain.front(step);
    }
    return removed;
  }

  static <T> Optional<T> decode(Step step, long holder, @Pure Function<byte[], T> decoder) {
    return holder == Word.NULL
        ? Optional.empty()
        : Optional.of(decoder.apply(step.payload(holder)));
  }
}
