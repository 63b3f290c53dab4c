package dev.memento.transactions;

import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * What makes a transaction's writes, allocations and frees atomic in a crash. All of it runs under
 * the {@linkplain Shared sequence lock}.
 *
 * <pre>
 * root   | the latest log | directory | anchor, which is always null |
 * log    | entry ... | the number of entries |
 * entry  | a block, tagged with a cell | the cell's new word |, or | a block, tagged FREE | null |
 * </pre>
 *
 * <ol>
 *   <li><b>Write</b> a new log. It links the transaction's new blocks.
 *   <li><b>Flush</b> the cells that the previous log changed.
 *   <li><b>Commit</b> the new log in place of that, with the detectable CAS. This is the
 *       linearization and durability point, and a recorded step's record stands or falls with it.
 *       It retires the previous log and the blocks which that freed.
 *   <li><b>Apply</b> the new words to their cells, without a fence.
 * </ol>
 *
 * <p><b>Invariant.</b> The committed state is the durable cells with the latest log on top. A crash
 * before 3 leaves nothing, since no cell has changed; after it, {@link #finish} does 4 again. A log
 * is made of links, so until the next replaces it, the collector keeps all that either the old
 * words or the new lead to, and a compaction can move it. A transaction costs two fences, and two
 * more if its log is too long or frees too much to be left lying.
 *
 * <p>"Intel PMDK Transactions: Specification, Validation and Concurrency" keeps old words, for a
 * fence at each first write. With writes held back until the commit there is nothing to undo.
 */
final class Log {
  static final Shape ROOT = new Shape(3, 0, 0);
  static final int DIRECTORY = 1;
  static final int ANCHOR = 2;

  /** In place of a cell: the block is freed. */
  static final int FREE = (1 << 22) - 1;

  static final int MAX_ENTRIES = 1_000_000;

  private static final int LATEST = 0;

  /** In place of a link to a log. It is not null, so that a wiped link shows. */
  private static final long NO_LOG = 0x106106;

  private static final int LENGTH = 0;

  /** A longer log is dropped at once, so that an idle pool does not keep what it freed. */
  private static final int MAX_LINGERING = 256;

  /** So is one that frees more bytes than this. */
  private static final long MAX_WITHHELD = 32 << 10;

  private Log() {}

  static long create(Step step) {
    long root = step.allocate(ROOT);
    step.initializeCell(root, LATEST, NO_LOG);
    step.initializeCell(root, DIRECTORY, Directory.END);
    return root;
  }

  /** Returns a new log of changes. A full pool still has room for a short one. */
  static long write(Step step, LongIndex changes) {
    long log = step.allocateFromReserve(new Shape(2 * changes.size(), 0, 1));
    step.initializeField(log, LENGTH, changes.size());
    long[] cells = new long[2 * changes.size()];
    for (int i = 0; i < changes.size(); i++) {
      cells[2 * i] = Word.withTag(changes.first(i), changes.second(i));
      cells[2 * i + 1] = changes.value(i);
    }
    step.initializeCells(log, cells, cells.length);
    return log;
  }

  /**
   * Takes the step by making the changes in a new log take effect.
   *
   * @param value what the step's record holds
   * @param result the block that it names, or null
   */
  static void commit(
      Step step, Shared shared, long log, LongIndex changes, long value, long result) {
    boolean applied = false;
    try {
      long previous = release(step, shared);
      if (!step.commit(shared.root, LATEST, previous, log, value, result)) { // Linearization point.
        throw step.damaged("the link to the transactions' log has changed under its lock");
      }
      for (int i = 0; i < changes.size(); i++) {
        apply(step, shared, changes.first(i), changes.second(i), changes.value(i));
      }
      applied = true;
    } finally {
      if (!applied) {
        shared.setTorn(true);
      }
    }
    if (changes.size() > MAX_LINGERING || freedBytes(step, changes) > MAX_WITHHELD) {
      drop(step, shared);
    }
  }

  /** Applies the latest log, which a thread or a process may have died in the middle of. */
  static void finish(Step step, Shared shared) {
    Control.forgetBlocks(step);
    long log = step.read(shared.root, LATEST);
    for (int i = 0; i < length(step, log); i++) {
      long target = step.read(log, 2 * i);
      apply(step, shared, block(step, target), Word.tag(target), step.read(log, 2 * i + 1));
    }
    Control.forgetBlocks(step);
    shared.setTorn(false);
  }

  /** Retires the latest log and what it freed. */
  static void drop(Step step, Shared shared) {
    Control.forgetBlocks(step);
    long log = release(step, shared);
    if (log != NO_LOG) {
      step.swap(shared.root, LATEST, log, NO_LOG);
    }
  }

  /** Readies the latest log to be replaced by the step's next attempt, and returns it. */
  private static long release(Step step, Shared shared) {
    long log = step.read(shared.root, LATEST);
    int length = length(step, log);
    for (int i = 0; i < length; i++) {
      long target = step.read(log, 2 * i);
      if (Word.tag(target) == FREE) {
        step.retireOnSuccess(block(step, target));
      } else {
        step.persistBeforeCommit(block(step, target), Word.tag(target));
      }
    }
    if (log != NO_LOG) {
      step.retireOnSuccess(log);
    }
    return log;
  }

  private static long freedBytes(Step step, LongIndex changes) {
    long bytes = 0;
    for (int i = 0; i < changes.size(); i++) {
      bytes += changes.second(i) == FREE ? step.sizeOf(changes.first(i)) : 0;
    }
    return bytes;
  }

  private static void apply(Step step, Shared shared, long block, int cell, long word) {
    if (cell != FREE) {
      step.swing(block, cell, step.read(block, cell), word);
    } else if (shared.concurrency == Concurrency.NOREC) {
      shared.noteFreed(block);
    }
  }

  private static int length(Step step, long log) {
    long length = log == NO_LOG ? 0 : step.field(log, LENGTH);
    if (log != NO_LOG && (length < 1 || length > MAX_ENTRIES)) {
      throw step.damaged("the length of the transactions' log is overwritten");
    }
    return (int) length;
  }

  private static long block(Step step, long target) {
    if (!Word.isReference(target)) {
      throw step.damaged("an entry of the transactions' log is overwritten");
    }
    return Word.withTag(target, 0);
  }
}
