package dev.memento.transactions;

import dev.memento.internal.heap.CheckedLong;
import dev.memento.lowlevel.Step;

/**
 * Says that a commit has been made: its number, and whether it had an {@link InlineLog}. Numbers go
 * round, since only recent ones are compared. A commit leaves its mark in the slot of the next.
 */
record Mark(int number, boolean inline) {
  static final int NUMBERS = 256;

  /** That of a new set. Its numbers soon wrap, so that short tests get there. */
  static final Mark FIRST = new Mark(NUMBERS - 5, false);

  static int after(int number) {
    return (number + 1) % NUMBERS;
  }

  /** Returns the later of a root's two marks. */
  static Mark latest(Step step, long root) {
    Mark odd = read(step, root, 0);
    Mark even = read(step, root, 1);
    if (odd.number == after(even.number)) {
      return odd;
    } else if (even.number == after(odd.number)) {
      return even;
    }
    throw step.damaged("the marks of the last two commits do not follow each other");
  }

  long word() {
    return CheckedLong.word(2L * number + (inline ? 1 : 0));
  }

  private static Mark read(Step step, long root, int slot) {
    long word = step.read(root, InlineLog.markCell(slot));
    long bits = CheckedLong.number(word);
    if (!CheckedLong.isWord(word) || bits < 0 || bits >= 2 * NUMBERS || bits / 2 % 2 == slot) {
      throw step.damaged("the mark of a commit is overwritten");
    }
    return new Mark((int) bits / 2, bits % 2 == 1);
  }
}
