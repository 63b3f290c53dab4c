package dev.memento.collections;

import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * Like {@link LinkAndPersistQueue}, but links carry no flag: the Memento paper's MSQ-O2.
 *
 * <p><b>Invariant.</b> Each link before the tail is durable, because whoever moves the tail over a
 * link makes it so first. Nodes are linked only at the tail, and nobody follows a link from the
 * tail without moving it, so nothing depends on a link that a crash could take back.
 */
final class DurablePrefixQueue extends MichaelScottQueue {
  DurablePrefixQueue(long root) {
    super(
        new Chain(root) {
          @Override
          void beforeCrossing(Step step, long tail, long next) {
            // A link with another after it is durable. That spares the walk after a crash its
            // fences.
            if (isTail(step, tail) && step.read(next, NEXT) == Word.NULL) {
              step.persist(tail, NEXT);
            }
          }
        });
  }

  @Override
  boolean link(Step step, long last, long node) {
    return step.insertUnflagged(last, Chain.NEXT, node, 0, Word.NULL);
  }

  @Override
  boolean mark(Step step, long node, long holder) {
    return step.delete(node, Chain.TAKEN, 0, holder);
  }

  /** Whoever found the tail lagging would spend a fence, so this step may as well. */
  @Override
  void afterLink(Step step, long last, long node) {
    chain.moveTail(step, last, node);
  }
}
