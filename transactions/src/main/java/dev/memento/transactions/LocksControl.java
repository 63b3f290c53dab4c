package dev.memento.transactions;

import dev.memento.lowlevel.Step;

/**
 * Two-phase locking, which gives the persistent serialisability of "Persistency Semantics of the
 * Intel-x86 Architecture": locks are released only after the commit is durable, so transactions
 * persist in the order in which they are seen. A cell of a fixed block has a lock, and any other
 * block has one for all its cells; they are hashed to stripes. A link that is locked keeps its
 * block from being freed, so no guard is needed.
 *
 * <p><b>No deadlock.</b> A transaction that cannot get a lock gives up all it has and starts over.
 * Only the one senior waits for locks, and no new attempt begins while there is one, so it also
 * ends. Whoever has the sequence lock waits for nothing.
 */
final class LocksControl extends Control {
  /** How often any but the senior waits for a lock. */
  static final int PATIENCE = 50;

  private static final int WRITER = -1;
  private static final int READER = 1;

  /** Each stripe that is held, and how. */
  private final LongIndex held;

  private boolean senior;

  LocksControl(Step step, Shared shared, LongIndex held) {
    super(step, shared);
    this.held = held;
  }

  @Override
  void start(boolean asSenior) {
    senior = asSenior;
  }

  @Override
  long readFixed(long block, int cell) {
    acquire(Shared.stripe(block, cell), READER);
    return step.read(block, cell);
  }

  @Override
  void enter(long block) {}

  @Override
  void beforeRead(long block) {
    acquire(Shared.stripe(block, 0), READER);
  }

  @Override
  void afterRead() {}

  @Override
  void beforeWriteFixed(long block, int cell) {
    acquire(Shared.stripe(block, cell), WRITER);
  }

  @Override
  void beforeWrite(long block) {
    acquire(Shared.stripe(block, 0), WRITER);
  }

  @Override
  void afterAllocating() {}

  @Override
  void lockForCommit() {
    lock();
  }

  @Override
  void end() {
    super.end();
    for (int i = 0; i < held.size(); i++) {
      shared.dropHolders(held.second(i), (int) held.value(i));
    }
    held.clear();
  }

  private void acquire(int stripe, int mode) {
    int position = held.find(0, stripe);
    if (position == LongIndex.ABSENT) {
      position = held.size();
      held.add(0, stripe, 0); // First, since this can run out of memory.
    }
    int had = (int) held.value(position);
    if (had != WRITER && had != mode) {
      step.checkStack();
      for (int waits = 0; !tryAcquire(stripe, had, mode); waits = shared.await(step, waits)) {
        if (waits == PATIENCE && !senior) {
          throw new Conflict();
        }
      }
      held.setValue(position, mode);
    }
    if (shared.isTorn()) { // Each time, since the body may have caught a failure of this.
      step.checkStack();
      snapshot(); // The stripe's last writer may have died halfway.
    }
  }

  private boolean tryAcquire(int stripe, int had, int mode) {
    int seen = shared.holders(stripe);
    return mode == READER
        ? seen >= 0 && shared.swapHolders(stripe, seen, seen + 1)
        : seen == had && shared.swapHolders(stripe, seen, WRITER);
  }
}
