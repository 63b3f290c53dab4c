package dev.memento.transactions;

import dev.memento.codec.Codec;
import dev.memento.error.PoolCorruptException;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * A running transaction, to be handed to the arrays, variables, objects and maps that it uses. It
 * is valid only in its body, on that body's thread.
 */
public final class Tx {
  /*
   * One attempt's view of the pool. Changes to old blocks wait in `changes` until the commit; new
   * blocks, which nobody else can see, are written at once.
   */

  /** The step's buffer for an encoding that is on its way in. */
  static final int GIVEN = 0;

  private static final int FOUND = 1;

  // What the attempt has done to a block.
  private static final long NOTHING = 0;
  private static final long ALLOCATED = 1;
  private static final long WRITTEN = 2;

  final Step step;

  private final Shared shared;
  private final Control control;
  private final LongIndex changes;
  private final LongIndex touched;
  private final LongIndex elements;
  private final long[] row;
  private final Thread thread = Thread.currentThread();

  /** The block whose first cells are in {@code row}, or null. */
  private long rowBlock;

  private boolean open = true;
  private boolean conflicted;
  private boolean midChange;

  Tx(Step step, Shared shared, Control control, Workspace space) {
    this.step = step;
    this.shared = shared;
    this.control = control;
    changes = space.changes;
    touched = space.touched;
    elements = space.elements;
    row = space.row;
  }

  /** Throws unless the caller may now use this transaction on data of that set. */
  void check(Shared owner) {
    checkUse(owner);
    step.checkStack(); // An overflow further in could leave a lock held, or a block lost.
  }

  /**
   * The same, but not for the stack. An overflow does no harm to reading and writing a fixed cell,
   * if whatever goes further from there checks for itself.
   */
  void checkUse(Shared owner) {
    if (!open || thread != Thread.currentThread()) {
      throw new IllegalStateException("A Tx is valid only in its body, on that body's thread");
    } else if (owner != shared) {
      throw new IllegalArgumentException("This data belongs to another set of transactions");
    }
    checkSound();
  }

  /** Throws if the body has caught a conflict, or the failure of a change. */
  void checkSound() {
    if (conflicted) {
      throw new Conflict();
    } else if (midChange) {
      throw new IllegalStateException(
          "A change failed halfway, so this transaction can only be rolled back");
    }
  }

  /** Begins a change of several writes. If that throws, the transaction cannot commit. */
  void beginChange() {
    midChange = true;
  }

  void endChange() {
    midChange = false;
  }

  /** Returns whether the attempt has to start over, even if its body has caught that. */
  boolean hasConflicted() {
    return conflicted;
  }

  void close() {
    open = false;
  }

  /** Returns a cell of a block that is never freed. */
  long readFixed(long block, int cell) {
    int position = changes.find(block, cell);
    try {
      return position == LongIndex.ABSENT
          ? control.readFixed(block, cell)
          : changes.value(position);
    } catch (Conflict conflict) {
      throw noted(conflict);
    }
  }

  long read(long block, int cell) {
    if (isNew(block)) {
      return step.read(block, cell);
    }
    int position = changes.find(block, cell);
    if (position != LongIndex.ABSENT) {
      return changes.value(position);
    }
    try {
      control.beforeRead(block);
      long word = step.read(block, cell);
      control.afterRead();
      return word;
    } catch (Conflict conflict) {
      throw noted(conflict);
    }
  }

  /** Returns a node's first {@link Node#ROW} cells, in an array that the next call may reuse. */
  long[] row(long block) {
    if (block != rowBlock) {
      fillRow(block);
    }
    return row;
  }

  /** Returns a block's payload, in a buffer that the next call reuses. */
  Buffer payload(long block) {
    try {
      if (!isNew(block)) {
        control.enter(block);
      }
    } catch (Conflict conflict) {
      throw noted(conflict);
    }
    Buffer payload = step.buffer(FOUND);
    step.payload(block, payload);
    return payload;
  }

  void writeFixed(long block, int cell, long word) {
    try {
      control.beforeWriteFixed(block, cell);
    } catch (Conflict conflict) {
      throw noted(conflict);
    }
    change(block, cell, word);
  }

  /** Writes a cell of a block that is never freed, and frees what that linked to. */
  void replaceFixed(long block, int cell, long word) {
    boolean outer = midChange;
    midChange = true;
    long old = readFixed(block, cell);
    writeFixed(block, cell, word);
    free(old);
    midChange = outer;
  }

  /** Says which element of which array was just given a word, for an {@link InlineLog}. */
  void noteElement(int array, int index, long word) {
    if (changes.size() <= InlineLog.MAX_ENTRIES) {
      elements.put(array, index, word);
    }
  }

  void write(long block, int cell, long word) {
    if (isNew(block)) {
      step.initializeCell(block, cell, word);
    } else {
      beforeWrite(block);
      change(block, cell, word);
      touched.put(block, 0, WRITTEN);
    }
    if (block == rowBlock && cell < row.length) {
      row[cell] = word;
    }
  }

  long allocate(Shape shape) {
    return adopt(step.allocate(shape));
  }

  long allocate(Shape shape, Buffer payload) {
    return adopt(step.allocateFrom(shape, payload));
  }

  /** Returns a new block that holds a value. */
  <T> long allocate(Codec<T> codec, T value) {
    Buffer encoded = step.buffer(GIVEN);
    encoded.append(codec, value);
    return allocate(Shape.BYTES, encoded);
  }

  /** Frees what a word links to, if anything. The caller has removed each link to it. */
  void free(long word) {
    if (!Word.isReference(word)) {
      return;
    }
    step.checkStack();
    if (isNew(word)) {
      touched.put(word, 0, NOTHING);
      rowBlock = Word.NULL; // Its address may come back.
      step.discard(word);
    } else {
      beforeWrite(word);
      change(word, LinkedLog.FREE, Word.NULL);
    }
  }

  /** Gives up the new blocks. The changes were never made. */
  void rollBack() {
    for (int i = 0; i < touched.size(); i++) {
      if (touched.value(i) == ALLOCATED) {
        step.discard(touched.first(i));
      }
    }
  }

  PoolCorruptException damaged(String problem) {
    return step.damaged(problem);
  }

  private void beforeWrite(long block) {
    try {
      control.beforeWrite(block);
    } catch (Conflict conflict) {
      throw noted(conflict);
    }
  }

  private void change(long block, int cell, long word) {
    if (changes.size() == LinkedLog.MAX_ENTRIES && changes.find(block, cell) == LongIndex.ABSENT) {
      throw new IllegalStateException(
          "A transaction can change or free at most "
              + LinkedLog.MAX_ENTRIES
              + " words and blocks");
    }
    changes.put(block, cell, word);
  }

  private long adopt(long block) {
    try {
      control.afterAllocating();
    } catch (Conflict conflict) {
      step.discard(block);
      throw noted(conflict);
    }
    touched.put(block, 0, ALLOCATED);
    return block;
  }

  /** One read for all, so that the waits for memory overlap. */
  private void fillRow(long block) {
    long state = stateOf(block);
    rowBlock = Word.NULL;
    if (state == ALLOCATED) {
      step.readCells(block, row, row.length);
    } else {
      try {
        control.beforeRead(block);
        step.readCells(block, row, row.length);
        control.afterRead();
      } catch (Conflict conflict) {
        throw noted(conflict);
      }
    }
    for (int cell = 0; state == WRITTEN && cell < row.length; cell++) {
      int position = changes.find(block, cell);
      row[cell] = position == LongIndex.ABSENT ? row[cell] : changes.value(position);
    }
    rowBlock = block;
  }

  private boolean isNew(long block) {
    return stateOf(block) == ALLOCATED;
  }

  private long stateOf(long block) {
    int position = touched.find(block, 0);
    return position == LongIndex.ABSENT ? NOTHING : touched.value(position);
  }

  private Conflict noted(Conflict conflict) {
    conflicted = true;
    return conflict;
  }
}
