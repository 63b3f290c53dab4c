package dev.memento.transactions;

import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A sorted map, from {@link Transactions#map}: a B+-tree. Thread-safe. A change survives a crash
 * exactly if its transaction does.
 *
 * <p>Keys are equal when their encodings are, and sort by those as unsigned bytes; the built-in
 * scalar codecs keep natural order. Null is no key and no value.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class TxMap<K, V> {
  private final Shared owner;
  private final Tree tree;
  private final Codec<K> keys;
  private final Codec<V> values;

  TxMap(Shared owner, long root, Codec<K> keys, Codec<V> values) {
    this.owner = owner;
    this.keys = keys;
    this.values = values;
    tree = new Tree(root);
  }

  /** Returns a key's value, or null if it has none. */
  @ReadOnly
  public @Nullable V get(Tx tx, K key) {
    return valueOf(tx, tree.find(tx, encode(tx, key)));
  }

  /** Returns whether a key has a value. */
  @ReadOnly
  public boolean containsKey(Tx tx, K key) {
    return tree.find(tx, encode(tx, key)) != Word.NULL;
  }

  /** Sets a key's value, as part of the transaction, and returns the old one or null. */
  @ReadOnly // As far as the typing rules go, these have no effect except through tx.
  public @Nullable V put(Tx tx, K key, V value) {
    Buffer entry = encode(tx, key);
    entry.append(values, Objects.requireNonNull(value, "value"));
    long item = tx.allocate(Shape.BYTES, entry);
    tx.beginChange();
    return drop(tx, tree.put(tx, entry, item));
  }

  /** Removes a key, as part of the transaction, and returns its value or null. */
  @ReadOnly
  public @Nullable V remove(Tx tx, K key) {
    Buffer entry = encode(tx, key);
    tx.beginChange();
    return drop(tx, tree.remove(tx, entry));
  }

  /**
   * Returns a copy of the entries from {@code from}, inclusive, to {@code to}, exclusive, in order.
   * A bound that is null is no bound.
   */
  @ReadOnly
  public List<Map.Entry<K, V>> range(Tx tx, @Nullable K from, @Nullable K to) {
    return range(tx, from, to, Integer.MAX_VALUE);
  }

  /** Like {@link #range(Tx, Object, Object)}, but returns at most the first {@code limit}. */
  @ReadOnly
  public List<Map.Entry<K, V>> range(Tx tx, @Nullable K from, @Nullable K to, int limit) {
    tx.check(owner);
    if (limit < 0) {
      throw new IllegalArgumentException("limit must not be negative: " + limit);
    }
    Buffer end = to == null ? null : Entries.of(new Buffer(), keys, to);
    List<Map.Entry<K, V>> found = new ArrayList<>();
    tree.scan(
        tx,
        from == null ? null : encode(tx, from),
        item -> {
          Buffer entry = Entries.read(tx, item);
          if (found.size() == limit || (end != null && Entries.compare(entry, end) >= 0)) {
            return false;
          }
          V value = Entries.value(entry, values);
          return found.add(Map.entry(Entries.cutToKey(entry, keys), value));
        });
    return found;
  }

  /** Counts the entries, which reads the whole tree. */
  @ReadOnly
  public long size(Tx tx) {
    tx.check(owner);
    long[] count = {0};
    tree.scan(tx, null, item -> ++count[0] > 0);
    return count[0];
  }

  private Buffer encode(Tx tx, K key) {
    tx.check(owner);
    return Entries.of(tx.step.buffer(Tx.GIVEN), keys, Objects.requireNonNull(key, "key"));
  }

  private @Nullable V valueOf(Tx tx, long item) {
    return item == Word.NULL ? null : Entries.value(Entries.read(tx, item), values);
  }

  /** Ends a change that has unlinked an item, or null. */
  private @Nullable V drop(Tx tx, long item) {
    V old = valueOf(tx, item);
    tx.free(item);
    tx.endChange();
    return old;
  }
}
