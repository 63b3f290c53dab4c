package dev.memento.transactions;

import dev.memento.Pure;
import dev.memento.ReadOnly;
import dev.memento.lowlevel.Shape;
import java.util.Objects;

/**
 * A fixed number of {@code long}s, from {@link Transactions#longArray}. Thread-safe. A change
 * survives a crash exactly if its transaction does.
 */
public final class TxLongArray {
  /* The root links the parts, each of which holds so many Numbers. With its header it is 32 KiB. */
  static final int PART = 4095;

  private final Shared owner;
  private final long[] parts;
  private final int length;

  /** Its place in the directory. */
  private final int place;

  TxLongArray(Tx tx, Shared owner, long root, int length) {
    this.owner = owner;
    this.length = length;
    place = Directory.placeOf(tx, owner.root, root);
    parts = new long[partsOf(length)];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = tx.readFixed(root, i);
    }
  }

  static long create(Tx tx, int length) {
    long root = tx.allocate(new Shape(partsOf(length), 0, 0));
    for (int i = 0; i < partsOf(length); i++) {
      int cells = Math.min(PART, length - i * PART);
      long part = tx.allocate(new Shape(cells, 0, 0));
      for (int cell = 0; cell < cells; cell++) {
        tx.step.initializeCell(part, cell, Numbers.ZERO);
      }
      tx.write(root, i, part);
    }
    return root;
  }

  /** Returns the number of elements. */
  @Pure
  public int length() {
    return length;
  }

  /** Returns an element. */
  @ReadOnly
  public long get(Tx tx, int index) {
    tx.checkUse(owner);
    return Numbers.get(tx, parts[Objects.checkIndex(index, length) / PART], index % PART);
  }

  /** Sets an element, as part of the transaction. */
  @ReadOnly // As far as the typing rules go: it has no effect except through tx.
  public void set(Tx tx, int index, long value) {
    tx.checkUse(owner);
    long part = parts[Objects.checkIndex(index, length) / PART];
    long word = Numbers.word(tx, value);
    tx.beginChange();
    tx.replaceFixed(part, index % PART, word);
    tx.noteElement(place, index, word);
    tx.endChange();
  }

  private static int partsOf(int length) {
    return (int) ((length + (PART - 1L)) / PART);
  }
}
