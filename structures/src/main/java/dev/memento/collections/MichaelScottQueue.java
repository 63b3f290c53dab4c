package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import org.jspecify.annotations.Nullable;

/**
 * The queue of Michael and Scott ("Simple, Fast, and Practical Non-Blocking and Blocking Concurrent
 * Queue Algorithms"), with the two writes that decide an operation left to its subclasses.
 *
 * <p><b>Linearization and durability.</b> An enqueue takes effect when it links its node, and a
 * dequeue when it marks the first node as taken; moving the head or the tail is then only tidying
 * up, which a provisional step leaves to the next. Finding the queue empty takes effect at the read
 * of the head's null link. A crash before the deciding write leaves nothing, and one after it at
 * most a head or tail that lags.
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

  /** Moves the tail to a node that the step has linked, unless that would cost a fence. */
  void afterLink(Step step, long last, long node) {
    if (!step.isProvisional()) {
      chain.moveTail(step, last, node);
    }
  }

  @Override
  final void append(Step step, Buffer element) {
    long node = Chain.newNode(step, element);
    while (true) {
      long last = chain.last(step);
      Chain.setPosition(step, node, Chain.position(step, last) + 1);
      if (link(step, last, node)) { // Linearization point.
        afterLink(step, last, node);
        return;
      }
    }
  }

  @Override
  final <T> @Nullable T tryTake(Step step, Codec<T> codec) {
    while (true) {
      long head = chain.head(step);
      long first = chain.first(step, head);
      if (first == Word.NULL) {
        return null;
      }
      long holder = first == Chain.MOVED ? Word.NULL : chain.holder(step, first);
      T element = Payloads.decode(step, holder, codec); // First, so that a throw has no effect.
      if (element != null && mark(step, first, holder)) { // Linearization point.
        if (holder != first) {
          Chain.freeElement(step, first); // Worth a fence.
        }
        if (!step.isProvisional()) {
          chain.advance(step, head, first);
        }
        return element;
      }
    }
  }

  @Override
  final boolean tryRemove(Step step, long node, long position) {
    return mark(step, node, Word.NULL);
  }
}
