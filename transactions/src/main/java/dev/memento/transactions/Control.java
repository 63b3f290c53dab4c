package dev.memento.transactions;

import dev.memento.lowlevel.Step;

/**
 * One transaction's side of a kind of {@link Concurrency}. It lets the body see only states that
 * whole transactions have left, or throws {@link Conflict}.
 *
 * <p>A block is <i>fixed</i> if it lasts as long as the set of transactions. Any other may be freed
 * by a commit, and its space reused.
 */
abstract class Control {
  static final int GUARD = 0;

  final Step step;
  final Shared shared;

  /** Whether this transaction has the sequence lock. */
  private boolean locked;

  Control(Step step, Shared shared) {
    this.step = step;
    this.shared = shared;
  }

  static Control of(Step step, Shared shared, LongIndex notes) {
    return switch (shared.concurrency) {
      case TML -> new TmlControl(step, shared);
      case NOREC -> new NorecControl(step, shared, notes);
      case LOCKS -> new LocksControl(step, shared, notes);
    };
  }

  /**
   * Begins an attempt.
   *
   * @param senior whether it has failed so often that the others must now give way to it
   */
  abstract void begin(boolean senior);

  /** Returns a cell of a fixed block. */
  abstract long readFixed(long block, int cell);

  /** Makes a block that this attempt has found a link to safe to touch, until the next call. */
  abstract void enter(long block);

  /** Returns a cell of a block that is not fixed. */
  abstract long read(long block, int cell);

  /** Prepares for changing a cell of a fixed block. */
  abstract void beforeWriteFixed(long block, int cell);

  /** Prepares for changing or freeing another block. */
  abstract void beforeWrite(long block);

  /**
   * Throws if a block that was just allocated may lie where the attempt still believes an old one
   * to be.
   */
  abstract void afterAllocating();

  /** Takes the sequence lock, with all that the attempt has read still true. */
  abstract void lockForCommit();

  /** Releases all that the attempt holds, without touching the pool. */
  void end() {
    if (locked) {
      locked = false;
      shared.unlock();
    }
  }

  final boolean isLocked() {
    return locked;
  }

  final void lock() {
    shared.lock(step);
    locked = true;
  }

  final boolean tryLock(long snapshot) {
    locked = shared.tryLock(snapshot);
    return locked;
  }
}
