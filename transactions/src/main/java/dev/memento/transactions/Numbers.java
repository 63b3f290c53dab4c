package dev.memento.transactions;

import dev.memento.codec.Codec;
import dev.memento.internal.heap.CheckedLong;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Word;

/** A long in a cell of a fixed block: checked if it is small, and else in a block of its own. */
final class Numbers {
  static final long ZERO = CheckedLong.word(0);

  private Numbers() {}

  static long get(Tx tx, long block, int cell) {
    long word = tx.readFixed(block, cell);
    if (CheckedLong.isWord(word)) {
      return CheckedLong.number(word);
    }
    tx.step.checkStack();
    Buffer box = Word.isReference(word) ? tx.payload(word) : null;
    if (box == null || box.length() != Long.BYTES) {
      throw tx.damaged("a number is overwritten");
    }
    return box.decode(Codec.LONG, 0);
  }

  /** Returns the word for a value, which the caller must write. */
  static long word(Tx tx, long value) {
    if (CheckedLong.fits(value)) {
      return CheckedLong.word(value);
    }
    tx.step.checkStack();
    return tx.allocate(Codec.LONG, value);
  }
}
