package dev.memento.collections;

import dev.memento.Memento;
import dev.memento.Pure;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.collections.MapTable.Reply;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The bodies of a map's steps: each encodes its arguments, and gives the table a rule. */
final class MapCalls<K, V> {
  /** A value to compare stored ones with. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared itself.
  record Expectation(byte[] encoded, boolean isRecord) {}

  private final Structure structure;
  private final MapTable<V> table;
  private final Codec<K> keys;
  private final Codec<V> values;

  MapCalls(Structure structure, MapLayout layout, Codec<K> keys, Codec<V> values) {
    this.structure = structure;
    this.keys = keys;
    this.values = values;
    table = new MapTable<>(structure, layout, values);
  }

  Optional<V> get(Step step, @Nullable Object key) {
    return Optional.ofNullable(table.get(step, encodeKey(key)));
  }

  boolean containsKey(Step step, @Nullable Object key) {
    return table.contains(step, encodeKey(key));
  }

  long size(Step step) {
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    long size = structure.count();
    step.record(size, Word.NULL);
    return size;
  }

  Optional<V> put(Step step, K key, V value) {
    byte[] next = declare(step, value);
    return table.update(step, encodeKey(key), Reply.OLD, old -> next).value();
  }

  Optional<V> putIfAbsent(Step step, K key, V value) {
    byte[] next = declare(step, value);
    return table.update(step, encodeKey(key), Reply.OLD, old -> old == null ? next : old).value();
  }

  Optional<V> replace(Step step, K key, V value) {
    byte[] next = declare(step, value);
    return table.update(step, encodeKey(key), Reply.OLD, old -> old == null ? null : next).value();
  }

  boolean replace(Step step, K key, V expected, V value) {
    Expectation expectation = expect(expected);
    step.argument(expectation.encoded());
    return exchange(step, key, expectation, declare(step, value));
  }

  Optional<V> remove(Step step, @Nullable Object key) {
    return table.update(step, encodeKey(key), Reply.OLD, old -> null).value();
  }

  boolean remove(Step step, @Nullable Object key, @Nullable Object expected) {
    Expectation expectation = expect(expected);
    step.argument(expectation.encoded());
    return exchange(step, key, expectation, null);
  }

  /** Removes a key without decoding its value, which the codec may refuse. */
  boolean discard(@Nullable Object key) {
    return discardEncoded(encodeKey(key));
  }

  /** Removes an item's key without decoding that either. */
  void discardItem(MapItem item) {
    discardEncoded(item.key());
  }

  Optional<V> merge(
      Step step,
      K key,
      V value,
      @ReadOnly BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    Objects.requireNonNull(function, "function");
    byte[] first = declare(step, value);
    return apply(
        step, key, old -> old == null ? first : encodeResult(function.apply(decode(old), value)));
  }

  Optional<V> compute(
      Step step,
      K key,
      @ReadOnly BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    Objects.requireNonNull(function, "function");
    return apply(step, key, old -> encodeResult(function.apply(key, table.decode(old))));
  }

  Optional<V> computeIfAbsent(
      Step step, K key, @ReadOnly Function<? super K, ? extends @Nullable V> function) {
    Objects.requireNonNull(function, "function");
    return apply(step, key, old -> old == null ? encodeResult(function.apply(key)) : old);
  }

  Optional<V> computeIfPresent(
      Step step,
      K key,
      @ReadOnly BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    Objects.requireNonNull(function, "function");
    return apply(
        step, key, old -> old == null ? null : encodeResult(function.apply(key, decode(old))));
  }

  @Pure
  byte[] encodeValue(@Nullable Object value) {
    return encode(values, value, "value");
  }

  Expectation expect(@Nullable Object value) {
    return new Expectation(encodeValue(value), value instanceof Record);
  }

  /** A record may have been stored by another generation of its class, in other bytes. */
  boolean meets(byte[] stored, Expectation expected) {
    return Arrays.equals(stored, expected.encoded)
        || (expected.isRecord && Arrays.equals(encodeValue(decode(stored)), expected.encoded));
  }

  K keyOf(MapItem item) {
    return Objects.requireNonNull(keys.decode(item.key()), "the codec decoded to null");
  }

  V valueOf(MapItem item) {
    return decode(item.value());
  }

  private Optional<V> apply(Step step, K key, MapTable.Rule rule) {
    return table.update(step, encodeKey(key), Reply.NEW, rule).value();
  }

  private boolean exchange(
      Step step, @Nullable Object key, Expectation expected, byte @Nullable [] next) {
    return table
        .update(
            step,
            encodeKey(key),
            Reply.NONE,
            old -> old != null && meets(old, expected) ? next : old)
        .changed();
  }

  private boolean discardEncoded(byte[] key) {
    return structure.step(step -> table.update(step, key, Reply.NONE, old -> null).changed());
  }

  private byte[] declare(Step step, @Nullable Object value) {
    byte[] encoded = encodeValue(value);
    step.argument(encoded);
    return encoded;
  }

  private V decode(byte[] encoded) {
    return Objects.requireNonNull(table.decode(encoded));
  }

  private byte[] encodeKey(@Nullable Object key) {
    return encode(keys, key, "key");
  }

  private byte @Nullable [] encodeResult(@Nullable V value) {
    return value == null ? null : encodeValue(value);
  }

  @SuppressWarnings("unchecked") // The codec throws ClassCastException, as Map allows.
  private static <T> byte[] encode(Codec<T> codec, @Nullable Object object, String role) {
    if (Objects.requireNonNull(object, role) instanceof Memento) {
      throw new IllegalArgumentException(
          "A Memento was passed as a "
              + role
              + ". For a step, call a PersistentMap's method that takes a Memento last, with a key"
              + " of the map's own type");
    }
    return Objects.requireNonNull(codec.encode((T) object), "the codec encoded to null");
  }
}
