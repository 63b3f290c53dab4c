package dev.memento.collections;

import dev.memento.Pure;
import dev.memento.collections.Chain.Front;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Optional;
import java.util.function.Function;

/**
 * The queue of Michael and Scott ("Simple, Fast, and Practical Non-Blocking and Blocking Concurrent
 * Queue Algorithms"), with the two writes that decide an operation left to its subclasses.
 *
 * <p><b>Linearization and durability.</b> An enqueue takes effect when it links its node, and a
 * dequeue when it marks the first node as taken; moving the head is then only tidying up. Finding
 * the queue empty takes effect at the read of the head's null link. A crash before the deciding
 * write leaves nothing, and one after it at most a head or tail that lags.
 *
 * <p><b>Progress and cost.</b> Lock-free. An uncontended update costs two fences.
 */
abstract class MichaelScottQueue extends LinkedQueue {
  MichaelScottQueue(Chain chain) {
    super(chain);
  }

  /** Takes the step by linking {@code node} after {@code last}, if that is still the last. */
  abstract boolean link(Step step, long last, long node);

  /** Takes the step by marking a node as taken, if it is not; {@code holder} is the result. */
  abstract boolean mark(Step step, long node, long holder);

  @Override
  final void append(Step step, byte[] element) {
    long node = Chain.newNode(step, element);
    while (true) {
      long last = chain.last(step);
      Chain.setPosition(step, node, Chain.position(step, last) + 1);
      if (link(step, last, node)) { // Linearization point.
        chain.moveTail(step, last, node);
        return;
      }
    }
  }

  @Override
  final <T> Optional<T> tryTake(Step step, @Pure Function<byte[], T> decoder) {
    while (true) {
      Front front = chain.front(step);
      if (front.first() == Word.NULL) {
        return Optional.empty();
      }
      long holder = chain.holder(step, front.first());
      Optional<T> element = decode(step, holder, decoder); // First, so that a throw has no effect.
      if (element.isPresent() && mark(step, front.first(), holder)) { // Linearization point.
        chain.advance(step, front.head(), front.first());
        return element;
      }
    }
  }

  @Override
  final boolean tryRemove(Step step, long node, long position) {
    return mark(step, node, Word.NULL);
  }
}
