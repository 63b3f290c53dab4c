package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.collections.Chain.Front;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Combiner.Request;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A queue with one combiner for each end. A batch of enqueues is one chain of new nodes, linked by
 * one commit; a batch of dequeues is one commit that moves the head over as many nodes.
 *
 * <p><b>Invariant.</b> Elements leave only under the dequeuers' lock. So its holder needs no guard
 * on the first element's node or any later one: the head cannot pass them.
 *
 * <p><b>Linearization and durability.</b> A batch takes effect at its commit, in the order of its
 * requests, and a crash leaves all of it or none.
 *
 * <p><b>Progress and cost.</b> Updates wait for their combiner; reads are lock-free. A batch costs
 * three fences.
 */
final class CombiningQueue extends LinkedQueue {
  private static final int ENQUEUERS = 0;
  private static final int DEQUEUERS = 1;

  // The kinds of request. A batch serves only those of its combiner's own kind.
  private static final long APPEND = 0;
  private static final long TAKE_UNSEEN = 1;
  private static final long REMOVE = 2;
  private static final AtomicLong LAST_KIND = new AtomicLong(REMOVE);

  private static final byte[] NOTHING = {};

  /**
   * The kind of this handle's takers. A combiner decodes an element before it removes it, and that
   * vouches only for those with its own codec.
   */
  private final long take = LAST_KIND.incrementAndGet();

  CombiningQueue(long root) {
    super(new Chain(root));
  }

  @Override
  void append(Step step, Buffer element) {
    byte[] argument = Arrays.copyOf(element.array(), element.length());
    step.combine(ENQUEUERS, this::appendAll, APPEND, argument); // Never declined.
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // It is a marker.
  <T> @Nullable T tryTake(Step step, Codec<T> codec) {
    long kind = codec == UNSEEN ? TAKE_UNSEEN : take;
    return step.combine(
            DEQUEUERS, (batch, requests) -> takeAll(batch, requests, codec), kind, NOTHING)
        .map(answer -> codec.decode(answer.payload()))
        .orElse(null);
  }

  @Override
  boolean tryRemove(Step step, long node, long position) {
    return step.combine(
            DEQUEUERS,
            (batch, requests) -> removeOwn(batch, requests.get(0), node, position),
            REMOVE,
            NOTHING)
        .isPresent();
  }

  private void appendAll(Step step, List<Request> requests) {
    long last = chain.last(step);
    long first = Word.NULL;
    long newLast = Word.NULL;
    for (int i = requests.size() - 1; i >= 0; i--) {
      Buffer element = step.buffer(Payloads.GIVEN);
      element.append(Codec.BYTES, requests.get(i).argument());
      long node = Chain.newNode(step, element);
      Chain.setPosition(step, node, Chain.position(step, last) + 1 + i);
      step.initializeCell(node, Chain.NEXT, first);
      requests.get(i).answer(0, Word.NULL);
      newLast = first == Word.NULL ? node : newLast;
      first = node;
    }
    if (step.commit(last, Chain.NEXT, Word.NULL, first, 0, Word.NULL)) { // Linearization point.
      chain.moveTail(step, last, newLast);
    }
  }

  private void takeAll(Step step, List<Request> requests, Codec<?> codec) {
    long kind = requests.get(0).code();
    List<Request> takers = requests.stream().filter(it -> it.code() == kind).toList();
    Front front = chain.front(step);
    if (front.first() == Word.NULL) {
      takers.forEach(Request::decline);
      return;
    }
    Chain.freeElement(step, front.head());
    long newHead = front.head();
    for (Request taker : takers) {
      long next = step.read(newHead, Chain.NEXT);
      if (next == Word.NULL || Chain.isTaken(step, next)) {
        break;
      }
      chain.pushTail(step, front.head(), newHead, next);
      long holder = chain.holder(step, next);
      Payloads.decode(step, holder, codec); // First, so that a throw has no effect.
      taker.answer(0, holder);
      step.retireOnSuccess(newHead);
      newHead = next;
      if (holder != next) {
        break; // A large element is freed through its node, which must stay on as the head for
        // that.
      }
    }
    step.guard(Chain.NODE_GUARD, newHead);
    if (step.commit(chain.root, Chain.HEAD, front.head(), newHead, 0, Word.NULL)) { // Linearizes.
      Chain.freeElement(step, newHead);
    }
  }

  private void removeOwn(Step step, Request request, long node, long position) {
    long head = step.protect(Chain.HEAD_GUARD, chain.root, Chain.HEAD);
    if (Chain.position(step, head) >= position || Chain.isTaken(step, node)) {
      request.decline();
    } else {
      request.answer(0, Word.NULL);
      step.commit(node, Chain.TAKEN, Word.NULL, Word.DELETED, 0, Word.NULL);
    }
  }
}
