package dev.memento.transactions;

import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * NOrec, after Figure 6 of "Intel PMDK Transactions: Specification, Validation and Concurrency".
 * Whenever another transaction has committed, this one looks at all that it has read again, and
 * moves its snapshot on if nothing differs.
 *
 * <p>That paper frees nothing. Here an equal link may lead to a new block in an old one's place, so
 * values are compared only in fixed blocks. Of any other, the attempt notes that it has entered it,
 * and fails if it may have been changed or freed since.
 */
final class NorecControl extends Control {
  /** In place of a cell: the block was entered. */
  private static final int ENTERED = -1;

  /** So many looks at its reads count as a conflict, or a long reader might never get ahead. */
  private static final int MAX_PASSES = 32;

  private final LongIndex reads;
  private long snapshot;
  private long guarded;
  private int passes;

  NorecControl(Step step, Shared shared, LongIndex reads) {
    super(step, shared);
    this.reads = reads;
  }

  @Override
  void start(boolean senior) {
    passes = 0;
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
    while (!isCurrent()) {
      revalidate();
      word = step.read(block, cell);
    }
    reads.note(block, cell, word);
    return word;
  }

  @Override
  void enter(long block) {
    if (block != guarded) {
      reads.note(block, ENTERED, 0);
      step.guard(GUARD, block);
      guarded = block;
      catchUp();
    }
  }

  @Override
  void beforeRead(long block) {
    enter(block);
  }

  @Override
  void afterRead() {
    catchUp();
  }

  @Override
  void beforeWriteFixed(long block, int cell) {}

  @Override
  void beforeWrite(long block) {
    reads.note(block, ENTERED, 0);
  }

  @Override
  void afterAllocating() {
    catchUp();
  }

  @Override
  void lockForCommit() {
    while (!isLocked() && !tryLock(snapshot)) {
      revalidate();
    }
  }

  private boolean isCurrent() {
    return isLocked() || shared.version() == snapshot;
  }

  private void catchUp() {
    while (!isCurrent()) {
      revalidate();
    }
  }

  private void revalidate() {
    step.checkStack();
    long now = snapshot();
    while (!holdAt(now)) {
      now = snapshot();
    }
    snapshot = now;
  }

  /** Throws if a read is no longer true; returns false if the version moved on meanwhile. */
  private boolean holdAt(long now) {
    if (++passes > MAX_PASSES) {
      throw new Conflict();
    }
    for (int i = 0; i < reads.size(); i++) {
      long block = reads.first(i);
      if (reads.second(i) == ENTERED
          ? shared.changedAt(block) > snapshot
          : step.read(block, reads.second(i)) != reads.value(i)) {
        throw new Conflict();
      }
    }
    return shared.version() == now;
  }
}
