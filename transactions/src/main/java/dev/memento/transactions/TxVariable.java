package dev.memento.transactions;

import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Shape;
import org.jspecify.annotations.Nullable;

/**
 * One value, at first null, from {@link Transactions#variable}. Thread-safe. A change survives a
 * crash exactly if its transaction does.
 *
 * @param <T> the type of the value
 */
public final class TxVariable<T> {
  /** In place of the link to the value. It is not null, so that a wiped link shows. */
  static final long UNSET = 0x0125E7;

  private final Shared owner;
  private final long root;
  private final Codec<T> codec;

  TxVariable(Shared owner, long root, Codec<T> codec) {
    this.owner = owner;
    this.root = root;
    this.codec = codec;
  }

  static long create(Tx tx) {
    long root = tx.allocate(new Shape(1, 0, 0));
    tx.write(root, 0, UNSET);
    return root;
  }

  /** Returns the value. */
  @ReadOnly
  public @Nullable T get(Tx tx) {
    tx.check(owner);
    long block = tx.readFixed(root, 0);
    return block == UNSET ? null : tx.payload(block).decode(codec, 0);
  }

  /** Sets the value, as part of the transaction. */
  @ReadOnly // As far as the typing rules go: it has no effect except through tx.
  public void set(Tx tx, @Nullable T value) {
    tx.check(owner);
    tx.replaceFixed(root, 0, value == null ? UNSET : tx.allocate(codec, value));
  }
}
