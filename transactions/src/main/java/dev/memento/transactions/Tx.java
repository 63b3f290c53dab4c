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

  private static final long LIVE = 0;
  private static final long DISCARDED = 1;

  final Step step;

  private final Shared shared;
  private final Control control;
  private final LongIndex changes;
  private final LongIndex created;
  private final Thread thread = Thread.currentThread();
  private boolean open = true;
  private boolean conflicted;
  private boolean midChange;

  Tx(Step step, Shared shared, Control control, LongIndex changes, LongIndex created) {
    this.step = step;
    this.shared = shared;
    this.control = control;
    this.changes = changes;
    this.created = created;
  }

  /** Throws unless the caller may now use this transaction on data of that set. */
  void check(Shared owner) {
    if (!open || thread != Thread.currentThread()) {
      throw new IllegalStateException("A Tx is valid only in its body, on that body's thread");
    } else if (owner != shared) {
      throw new IllegalArgumentException("This data belongs to another set of transactions");
    } else if (conflicted) {
      throw new Conflict();
    } else if (midChange) {
      throw new IllegalStateException(
          "A change failed halfway, so this transaction can only be rolled back");
    }
    step.checkStack(); // An overflow further in could leave a lock held, or a block lost.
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
    try {
      return position == LongIndex.ABSENT ? control.read(block, cell) : changes.value(position);
    } catch (Conflict conflict) {
      throw noted(conflict);
    }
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

  void write(long block, int cell, long word) {
    if (isNew(block)) {
      step.initializeCell(block, cell, word);
    } else {
      beforeWrite(block);
      change(block, cell, word);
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
    if (isNew(word)) {
      created.put(word, 0, DISCARDED);
      step.discard(word);
    } else {
      beforeWrite(word);
      change(word, Log.FREE, Word.NULL);
    }
  }

  /** Gives up the new blocks. The changes were never made. */
  void rollBack() {
    for (int i = 0; i < created.size(); i++) {
      if (created.value(i) == LIVE) {
        step.discard(created.first(i));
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
    if (changes.size() == Log.MAX_ENTRIES && changes.find(block, cell) == LongIndex.ABSENT) {
      throw new IllegalStateException(
          "A transaction can change or free at most " + Log.MAX_ENTRIES + " words and blocks");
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
    created.put(block, 0, LIVE);
    return block;
  }

  private boolean isNew(long block) {
    int position = created.find(block, 0);
    return position != LongIndex.ABSENT && created.value(position) == LIVE;
  }

  private Conflict noted(Conflict conflict) {
    conflicted = true;
    return conflict;
  }
}
