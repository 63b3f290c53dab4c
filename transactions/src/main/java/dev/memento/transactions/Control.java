package dev.memento.transactions;

import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * One transaction's side of a kind of {@link Concurrency}. It lets the body see only states that
 * whole transactions have left, or throws {@link Conflict}.
 *
 * <p>A block is <i>fixed</i> if it lasts as long as the set of transactions. Any other may be freed
 * by a commit, and its space reused.
 *
 * <p><b>None starves.</b> An attempt that follows several conflicts, or has waited for long, joins
 * a line. While that is not empty, only its first may begin, and does so as the <i>senior</i>,
 * which meets no conflict. So it waits only for the attempts that had begun before.
 */
abstract class Control {
  static final int GUARD = 0;

  final Step step;
  final Shared shared;

  /** Whether this transaction has the sequence lock. */
  private boolean locked;

  private boolean inLine;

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
   * @param overdue whether it has failed so often that the others must now give way to it
   */
  final void begin(boolean overdue) {
    if (overdue) {
      joinLine();
    }
    for (int waits = 0; shared.firstInLine() != (inLine ? this : null); ) {
      waits = await(waits);
    }
    start(inLine);
  }

  /** Goes on with {@link #begin}, once it is this attempt's turn. */
  abstract void start(boolean senior);

  /** Returns a cell of a fixed block. */
  abstract long readFixed(long block, int cell);

  /** Makes a block that this attempt has found a link to safe to touch, until the next call. */
  abstract void enter(long block);

  /** Prepares for reading cells of a block that is not fixed. */
  abstract void beforeRead(long block);

  /** Throws unless those cells agree with all that the attempt has read. */
  abstract void afterRead();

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
    if (inLine) {
      inLine = false;
      shared.leaveLine(this);
    }
  }

  final boolean isLocked() {
    return locked;
  }

  /** Returns a version at which the sequence lock was free and the data whole. */
  final long snapshot() {
    for (int waits = 0; ; waits = await(waits)) {
      long seen = shared.version();
      if ((seen & 1) == 0 && !shared.isTorn()) {
        return seen;
      } else if ((seen & 1) == 0 && shared.tryLock(seen)) {
        try {
          shared.log.finish(step);
        } finally {
          shared.unlock();
        }
      }
    }
  }

  /** Takes the sequence lock, with the data whole. */
  final void lock() {
    for (int waits = 0; !tryLock(snapshot()); ) {
      waits = await(waits);
    }
  }

  final boolean tryLock(long snapshot) {
    locked = shared.tryLock(snapshot);
    return locked;
  }

  /** Makes the step forget the blocks that it has touched, since others may have freed them. */
  static void forgetBlocks(Step step) {
    step.guard(Step.GUARDS - 1, Word.NULL);
  }

  private int await(int times) {
    if (times == Shared.OVERDUE) {
      joinLine();
    }
    return shared.await(step, times);
  }

  private void joinLine() {
    if (!inLine) {
      inLine = true;
      shared.joinLine(this);
    }
  }
}
