package dev.memento.transactions;

import dev.memento.internal.heap.Longs;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * What makes a transaction's writes, allocations and frees atomic in a crash. All of it runs under
 * the {@linkplain Shared sequence lock}, which also covers this object's fields.
 *
 * <pre>
 * root   | the latest {@link LinkedLog} | directory | anchor, which is always null | padding |
 *        | two slots for an {@link InlineLog} |
 * </pre>
 *
 * <ol>
 *   <li><b>Write</b> a log of the new words.
 *   <li><b>Flush</b> the cells that the previous commit changed, and its {@link Mark}.
 *   <li><b>Commit</b>: the linearization and durability point. For an inline log that is one fence.
 *       A linked one takes the place of the last by the detectable CAS, for two. That publishes the
 *       new blocks and retires what the last one freed, and a step's record stands or falls with
 *       it.
 *   <li><b>Apply</b> the new words to their cells and leave the mark, without a fence.
 * </ol>
 *
 * <p><b>Invariant.</b> The committed state is the durable cells, then the log of the latest durable
 * mark, then the log after that. Either log may be missing. A mark is written only after 3, when
 * the cells of all earlier commits are durable; and a log is erased or unlinked only when its own
 * cells are. A crash before 3 has changed no cell; after it, {@link #finish} does 4 again.
 *
 * <p>"Intel PMDK Transactions: Specification, Validation and Concurrency" keeps old words, for a
 * fence at each first write. With writes held back until the commit there is nothing to undo.
 */
final class Log {
  static final Shape ROOT = new Shape(InlineLog.END, 0, 0);
  static final int LINKED = 0;
  static final int DIRECTORY = 1;
  static final int ANCHOR = 2;

  /** A longer log is dropped at once, so that an idle pool does not keep what it freed. */
  private static final int MAX_LINGERING = 256;

  /** So is one that frees more bytes than this. */
  private static final long MAX_WITHHELD = 32 << 10;

  /** After so many commits any is dropped, before its number comes round again. */
  private static final int MAX_AGE = Mark.NUMBERS / 2;

  private final Shared shared;
  private final long root;

  /** The cells that the last commit has changed, each as the tag of its block. */
  private Longs unflushed = new Longs();

  /** The blocks that the linked log has freed. */
  private Longs freed = new Longs();

  /** The number of the next commit. */
  private int next;

  private long linked;
  private int linkedNumber;

  Log(Shared shared, long root) {
    this.shared = shared;
    this.root = root;
  }

  static long create(Step step) {
    long root = step.allocate(ROOT);
    step.initializeCell(root, LINKED, LinkedLog.NONE);
    step.initializeCell(root, DIRECTORY, Directory.END);
    int first = Mark.FIRST.number();
    step.initializeCell(root, InlineLog.markCell(first), new Mark(first - 1, false).word());
    step.initializeCell(root, InlineLog.markCell(first + 1), Mark.FIRST.word());
    return root;
  }

  /**
   * Makes changes take effect, and takes no step.
   *
   * @param elements the same changes, by array and index
   */
  void commitInline(Step step, LongIndex changes, LongIndex elements) {
    if (linked != LinkedLog.NONE && Math.floorMod(next - linkedNumber, Mark.NUMBERS) >= MAX_AGE) {
      drop(step);
    }
    boolean applied = false;
    try {
      InlineLog.write(step, root, next, elements);
      persistCellsBeforeCommit(step);
      remember(changes);
      InlineLog.persist(step, root, next, elements.size()); // Linearization point.
      apply(step, changes);
      mark(step, true);
      applied = true;
    } finally {
      tearUnless(applied);
    }
  }

  /** Returns a new linked log, for the next commit. */
  long write(Step step, LongIndex changes) {
    return LinkedLog.write(step, next, changes);
  }

  /**
   * Takes the step by making the changes in that log take effect.
   *
   * @param value what the step's record holds
   * @param result the block that it names, or null
   */
  void commit(Step step, long log, LongIndex changes, long value, long result) {
    boolean applied = false;
    try {
      release(step);
      long previous = linked;
      link(log, next);
      remember(changes);
      if (!step.commit(root, LINKED, previous, log, value, result)) { // Linearization point.
        throw step.damaged("the link to the transactions' log has changed under its lock");
      }
      apply(step, changes);
      mark(step, false);
      applied = true;
    } finally {
      tearUnless(applied);
    }
    if (changes.size() > MAX_LINGERING || freedBytes(step) > MAX_WITHHELD) {
      drop(step);
    }
  }

  /** Applies the latest logs, which a thread or a process may have died in the middle of. */
  void finish(Step step) {
    Control.forgetBlocks(step);
    long log = step.read(root, LINKED);
    link(log, log == LinkedLog.NONE ? -1 : LinkedLog.number(step, log));
    if (log != LinkedLog.NONE) {
      LinkedLog.read(step, log, (block, cell, word) -> remember(block, cell));
    }
    Mark last = Mark.latest(step, root);
    next = Mark.after(last.number());
    boolean inline = InlineLog.isWhole(step, root, next);
    boolean unmarked = inline || linkedNumber == next;
    redo(step, last.number());
    if (unmarked) {
      persistCellsBeforeCommit(step);
      InlineLog.persist(step, root, next, InlineLog.MAX_ENTRIES); // A dead thread may not have.
      redo(step, next);
      mark(step, inline);
    } else if (last.inline() && unflushed.isEmpty()) {
      throw step.damaged("the log of the last commit is overwritten");
    } else {
      InlineLog.begin(step, root, last);
    }
    InlineLog.persist(step, root, next, 0); // Or a later commit could make a torn log whole.
    Control.forgetBlocks(step);
    shared.setTorn(false);
  }

  /** Retires the linked log and what it freed. */
  void drop(Step step) {
    if (linked == LinkedLog.NONE) {
      return;
    }
    Control.forgetBlocks(step);
    boolean dropped = false;
    try {
      release(step);
      step.swap(root, LINKED, linked, LinkedLog.NONE);
      linked = LinkedLog.NONE;
      unflushed = new Longs(); // These may be large.
      freed = new Longs();
      dropped = true;
    } finally {
      tearUnless(dropped);
    }
  }

  /** Applies a commit's log, unless that is gone. */
  private void redo(Step step, int number) {
    unflushed.clear();
    Change change =
        (block, cell, word) -> {
          if (cell != LinkedLog.FREE) {
            remember(block, cell);
          }
          apply(step, block, cell, word);
        };
    if (number == linkedNumber) {
      LinkedLog.read(step, linked, change);
    } else {
      InlineLog.read(step, root, number, step::read, change);
    }
  }

  /** Readies the linked log to be replaced by the step's next attempt. */
  private void release(Step step) {
    persistCellsBeforeCommit(step);
    InlineLog.persistBeforeCommit(step, root, next);
    for (int i = 0; i != freed.size(); i++) {
      step.retireOnSuccess(freed.get(i));
    }
    if (linked != LinkedLog.NONE) {
      step.retireOnSuccess(linked);
    }
  }

  private void persistCellsBeforeCommit(Step step) {
    for (int i = 0; i != unflushed.size(); i++) {
      step.persistBeforeCommit(Word.withTag(unflushed.get(i), 0), Word.tag(unflushed.get(i)));
    }
  }

  private void link(long log, int number) {
    linked = log;
    linkedNumber = number;
    freed.clear();
  }

  /** Comes before the commit, since it can run out of memory. */
  private void remember(LongIndex changes) {
    unflushed.clear();
    for (int i = 0; i != changes.size(); i++) {
      remember(changes.first(i), changes.second(i));
    }
  }

  private void remember(long block, int cell) {
    if (cell == LinkedLog.FREE) {
      freed.add(block);
    } else {
      unflushed.add(Word.withTag(block, cell));
    }
  }

  private void apply(Step step, LongIndex changes) {
    for (int i = 0; i != changes.size(); i++) {
      apply(step, changes.first(i), changes.second(i), changes.value(i));
    }
  }

  private void apply(Step step, long block, int cell, long word) {
    if (shared.concurrency == Concurrency.NOREC) {
      shared.noteChanged(block);
    }
    if (cell != LinkedLog.FREE) {
      step.overwrite(block, cell, word);
    }
  }

  private void mark(Step step, boolean inline) {
    InlineLog.begin(step, root, new Mark(next, inline));
    next = Mark.after(next);
  }

  private long freedBytes(Step step) {
    long bytes = 0;
    for (int i = 0; i != freed.size(); i++) {
      bytes += step.sizeOf(freed.get(i));
    }
    return bytes;
  }

  /** After a throw, the fields are read from the pool again. */
  private void tearUnless(boolean done) {
    if (!done) {
      shared.setTorn(true);
    }
  }
}
