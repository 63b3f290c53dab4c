package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import org.jspecify.annotations.Nullable;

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

  /** For a caller that does not look at what it takes. */
  static final Codec<byte[]> UNSEEN =
      new Codec<>() {
        @Override
        public byte[] encode(byte[] value) {
          return value;
        }

        @Override
        public byte[] decode(byte[] bytes) {
          return bytes;
        }
      };

  final Chain chain;

  LinkedQueue(Chain chain) {
    this.chain = chain;
  }

  /** Takes the step by adding an element. */
  abstract void append(Step step, Buffer element);

  /** Takes the step by removing the first element, or leaves it open if there is none. */
  abstract <T> @Nullable T tryTake(Step step, Codec<T> codec);

  /** Marks a guarded node as taken, unless it has left the queue. */
  abstract boolean tryRemove(Step step, long node, long position);

  final <T> boolean enqueue(Step step, Codec<T> codec, @Nullable T element) {
    Buffer encoded = Payloads.declare(step, codec, element);
    if (!step.isRecorded()) {
      append(step, encoded);
    }
    return true;
  }

  final <T> @Nullable T dequeue(Step step, Codec<T> codec) {
    if (step.isRecorded()) {
      return Payloads.decode(step, step.recordedBlock(), codec);
    }
    T element = tryTake(step, codec);
    if (element == null) {
      step.record(0, Word.NULL);
    }
    return element;
  }

  /** Removes the first element, waiting up to {@code nanos} for there to be one. */
  final <T> @Nullable T awaitAndDequeue(Step step, Codec<T> codec, long nanos)
      throws InterruptedException {
    if (step.isRecorded()) {
      return Payloads.decode(step, step.recordedBlock(), codec);
    }
    long start = System.nanoTime();
    while (true) {
      T element = tryTake(step, codec);
      if (element != null) {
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

  final <T> @Nullable T peek(Step step, Codec<T> codec) {
    if (step.isRecorded()) {
      return Payloads.decode(step, step.recordedBlock(), codec);
    }
    while (true) {
      long first = chain.front(step).first();
      long holder = first == Word.NULL ? Word.NULL : chain.holder(step, first);
      if (first == Word.NULL || holder != Word.NULL) {
        T element = Payloads.decode(step, holder, codec);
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
  final <T> @Nullable Place<T> after(Step step, long node, long position, Codec<T> codec) {
    while (true) {
      long next = chain.after(step, node, position);
      if (next == Word.NULL) {
        return null;
      }
      long at = Chain.position(step, next);
      T element = Payloads.decode(step, chain.holder(step, next), codec);
      if (element != null) {
        return new Place<>(element, next, at);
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
}
