package dev.memento.transactions;

import dev.memento.internal.heap.CheckedLong;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * The log of any commit, as a block of its own, which counts once the root links to it.
 *
 * <pre>
 * log    | entry ... | the number of entries and that of the commit, checked |
 * entry  | a block, tagged with a cell | the cell's new word |, or | a block, tagged FREE | null |
 * </pre>
 *
 * <p>It is made of links, so until it is replaced the collector keeps all that either the old words
 * or the new lead to, and a compaction can move it.
 */
final class LinkedLog {
  /** In place of a link to a log. It is not null, so that a wiped link shows. */
  static final long NONE = 0x106106;

  /** In place of a cell: the block is freed. */
  static final int FREE = (1 << 22) - 1;

  static final int MAX_ENTRIES = 1_000_000;

  private static final int HEAD = 0;

  private LinkedLog() {}

  static Shape shape(int entries) {
    return new Shape(2 * entries, 0, 1);
  }

  /** Returns a new log. A full pool still has room for a short one. */
  static long write(Step step, int number, LongIndex changes) {
    long log = step.allocateFromReserve(shape(changes.size()));
    step.initializeField(
        log, HEAD, CheckedLong.word((long) changes.size() * Mark.NUMBERS + number));
    long[] cells = new long[2 * changes.size()];
    for (int i = 0; i < changes.size(); i++) {
      cells[2 * i] = Word.withTag(changes.first(i), changes.second(i));
      cells[2 * i + 1] = changes.value(i);
    }
    step.initializeCells(log, cells, cells.length);
    return log;
  }

  /** Returns the number of a log's commit. */
  static int number(Step step, long log) {
    return (int) (head(step, log) % Mark.NUMBERS);
  }

  static int length(Step step, long log) {
    return (int) (head(step, log) / Mark.NUMBERS);
  }

  /** Reports a log's entries. */
  static void read(Step step, long log, Change change) {
    for (int i = 0, length = length(step, log); i < length; i++) {
      long target = step.read(log, 2 * i);
      if (!Word.isReference(target)) {
        throw step.damaged("an entry of the transactions' log is overwritten");
      }
      change.accept(Word.withTag(target, 0), Word.tag(target), step.read(log, 2 * i + 1));
    }
  }

  private static long head(Step step, long log) {
    long word = step.field(log, HEAD);
    long head = CheckedLong.number(word);
    if (!CheckedLong.isWord(word) || head < Mark.NUMBERS || head / Mark.NUMBERS > MAX_ENTRIES) {
      throw step.damaged("the length of the log is overwritten");
    }
    return head;
  }
}
