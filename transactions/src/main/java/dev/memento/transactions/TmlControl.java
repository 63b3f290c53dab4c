package dev.memento.transactions;

import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * The transactional mutex lock, after Figure 5 of "Intel PMDK Transactions: Specification,
 * Validation and Concurrency". The first write takes the sequence lock; until then, a read counts
 * only if nobody has had that since the attempt began.
 */
final class TmlControl extends Control {
  private long snapshot;
  private long guarded;

  TmlControl(Step step, Shared shared) {
    super(step, shared);
  }

  @Override
  void start(boolean senior) {
    guarded = Word.NULL;
    if (senior) {
      lock();
    } else {
      snapshot = snapshot();
    }
  }

  @Override
  long readFixed(long block, int cell) {
    long word = step.read(block, cell);
    validate();
    return word;
  }

  @Override
  void enter(long block) {
    if (block != guarded && !isLocked()) {
      step.guard(GUARD, block);
      validate(); // The block was not freed, so the guard came in time.
      guarded = block;
    }
  }

  @Override
  void beforeRead(long block) {
    enter(block);
  }

  @Override
  void afterRead() {
    validate();
  }

  @Override
  void beforeWriteFixed(long block, int cell) {
    lockForCommit();
  }

  @Override
  void beforeWrite(long block) {
    lockForCommit();
  }

  @Override
  void afterAllocating() {
    lockForCommit();
  }

  @Override
  void lockForCommit() {
    if (!isLocked() && !tryLock(snapshot)) {
      throw new Conflict();
    }
  }

  private void validate() {
    if (!isLocked() && shared.version() != snapshot) {
      throw new Conflict();
    }
  }
}
