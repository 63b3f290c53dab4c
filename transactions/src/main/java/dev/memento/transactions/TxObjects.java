package dev.memento.transactions;

import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Shape;
import java.util.NoSuchElementException;

/**
 * Objects that transactions allocate and free, from {@link Transactions#objects}. Thread-safe. A
 * change survives a crash exactly if its transaction does.
 *
 * <p>An object is known by an id above 0, which can be stored wherever a {@code long} can; objects
 * link to each other so. No committed id is ever given out again, so using a freed object is an
 * exception and never reaches another. An object lasts until it is freed.
 *
 * @param <T> the type of the objects' values
 */
public final class TxObjects<T> {
  /* The root is that of a tree by id, with one more cell: the last id. */
  static final int LAST_ID = Tree.TOP + 1;

  private final Shared owner;
  private final long root;
  private final TxMap<Long, T> byId;

  TxObjects(Shared owner, long root, Codec<T> codec) {
    this.owner = owner;
    this.root = root;
    byId = new TxMap<>(owner, root, Codec.LONG, codec);
  }

  static long create(Tx tx) {
    long root = tx.allocate(new Shape(LAST_ID + 1, 0, 0));
    tx.write(root, Tree.TOP, Tree.EMPTY);
    tx.write(root, LAST_ID, Numbers.ZERO);
    return root;
  }

  /** Allocates an object, as part of the transaction, and returns its id. */
  @ReadOnly // As far as the typing rules go, these have no effect except through tx.
  public long allocate(Tx tx, T value) {
    tx.check(owner);
    long id = Numbers.get(tx, root, LAST_ID) + 1;
    byId.put(tx, id, value);
    tx.replaceFixed(root, LAST_ID, Numbers.word(tx, id));
    return id;
  }

  /** Returns whether there is an object with this id. */
  @ReadOnly
  public boolean exists(Tx tx, long id) {
    return byId.containsKey(tx, id);
  }

  /**
   * Returns an object's value.
   *
   * @throws NoSuchElementException if it was freed or never allocated
   */
  @ReadOnly
  public T get(Tx tx, long id) {
    T value = byId.get(tx, id);
    if (value == null) {
      throw missing(id);
    }
    return value;
  }

  /**
   * Sets an object's value, as part of the transaction.
   *
   * @throws NoSuchElementException if it was freed or never allocated
   */
  @ReadOnly
  public void set(Tx tx, long id, T value) {
    if (!exists(tx, id)) {
      throw missing(id);
    }
    byId.put(tx, id, value);
  }

  /**
   * Frees an object, as part of the transaction.
   *
   * @throws NoSuchElementException if it was freed or never allocated
   */
  @ReadOnly
  public void free(Tx tx, long id) {
    if (byId.remove(tx, id) == null) {
      throw missing(id);
    }
  }

  private static NoSuchElementException missing(long id) {
    return new NoSuchElementException("Object " + id + " has been freed, or was never allocated");
  }
}
