package dev.memento.collections;

import static dev.memento.collections.MapTable.Verdict.KEEP;
import static dev.memento.collections.MapTable.Verdict.REMOVE;
import static dev.memento.collections.MapTable.Verdict.STORE;

import dev.memento.Memento;
import dev.memento.Pure;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.collections.MapTable.Reply;
import dev.memento.collections.MapTable.Verdict;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.Objects;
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

  @Nullable V get(Step step, @Nullable Object key, @Nullable Object none) {
    return table.get(step, entry(step, key));
  }

  boolean containsKey(Step step, @Nullable Object key, @Nullable Object none) {
    return table.contains(step, entry(step, key));
  }

  long size(Step step) {
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    long size = structure.count();
    step.record(size, Word.NULL);
    return size;
  }

  @Nullable V put(Step step, @Nullable K key, @Nullable V value) {
    return table.update(step, entry(step, key, value), Reply.OLD, (found, entry) -> STORE);
  }

  @Nullable V putIfAbsent(Step step, @Nullable K key, @Nullable V value) {
    return table.update(
        step, entry(step, key, value), Reply.OLD, (found, entry) -> found == null ? STORE : KEEP);
  }

  @Nullable V replace(Step step, @Nullable K key, @Nullable V value) {
    return table.update(
        step, entry(step, key, value), Reply.OLD, (found, entry) -> found == null ? KEEP : STORE);
  }

  boolean replaceIfEqual(Step step, K key, V expected, V value) {
    return exchange(step, entry(step, key, value), expected, STORE);
  }

  @Nullable V remove(Step step, @Nullable Object key, @Nullable Object none) {
    return table.update(step, entry(step, key), Reply.OLD, (found, entry) -> REMOVE);
  }

  boolean removeIfEqual(Step step, @Nullable Object key, @Nullable Object expected) {
    return exchange(step, entry(step, key), expected, REMOVE);
  }

  /** Removes a key without decoding its value, which the codec may refuse. */
  boolean discard(@Nullable Object key) {
    return structure.step(step -> table.change(step, entry(step, key), (found, entry) -> REMOVE));
  }

  /** Removes an item's key without decoding that either. */
  void discardItem(MapItem item) {
    structure.step(
        step ->
            table.change(
                step, MapEntry.of(step, Codec.BYTES, item.key()), (found, entry) -> REMOVE));
  }

  @Nullable V merge(
      Step step,
      K key,
      V value,
      @ReadOnly BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    Objects.requireNonNull(function, "function");
    return table.update(
        step,
        entry(step, key, value),
        Reply.NEW,
        (found, entry) -> set(entry, found == null ? value : function.apply(decode(found), value)));
  }

  @Nullable V compute(
      Step step,
      K key,
      @ReadOnly BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    Objects.requireNonNull(function, "function");
    return apply(step, key, (found, entry) -> set(entry, function.apply(key, table.decode(found))));
  }

  @Nullable V computeIfAbsent(
      Step step, K key, @ReadOnly Function<? super K, ? extends @Nullable V> function) {
    Objects.requireNonNull(function, "function");
    return apply(
        step, key, (found, entry) -> found == null ? set(entry, function.apply(key)) : KEEP);
  }

  @Nullable V computeIfPresent(
      Step step,
      K key,
      @ReadOnly BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    Objects.requireNonNull(function, "function");
    return apply(
        step,
        key,
        (found, entry) -> found == null ? KEEP : set(entry, function.apply(key, decode(found))));
  }

  @Pure
  byte[] encodeValue(@Nullable Object value) {
    return Objects.requireNonNull(
        values.encode(checked(values, value, "value")), "the codec encoded to null");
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
    return Objects.requireNonNull(keys.decode(item.key().clone()), "the codec decoded to null");
  }

  V valueOf(MapItem item) {
    return decode(item.value());
  }

  private @Nullable V apply(Step step, K key, MapTable.Rule rule) {
    return table.update(step, entry(step, key), Reply.NEW, rule);
  }

  private boolean exchange(Step step, Buffer given, @Nullable Object value, Verdict ifEqual) {
    Expectation expected = expect(value);
    step.argument(expected.encoded());
    return table.change(
        step,
        given,
        (found, entry) -> found != null && meets(MapEntry.value(found), expected) ? ifEqual : KEEP);
  }

  private Buffer entry(Step step, @Nullable Object key) {
    return MapEntry.of(step, keys, checked(keys, key, "key"));
  }

  private Buffer entry(Step step, @Nullable K key, @Nullable V value) {
    Buffer entry = entry(step, key);
    entry.append(values, checked(values, value, "value"));
    return entry;
  }

  private Verdict set(Buffer entry, @Nullable V value) {
    if (value == null) {
      return REMOVE;
    }
    MapEntry.setValue(entry, values, checked(values, value, "value"));
    return STORE;
  }

  private V decode(Buffer entry) {
    return MapEntry.decode(entry, values);
  }

  private V decode(byte[] encoded) {
    return Objects.requireNonNull(values.decode(encoded.clone()), "the codec decoded to null");
  }

  @SuppressWarnings({
    "unchecked",
    "UnusedVariable"
  }) // The codec throws ClassCastException, as Map allows.
  private static <T> T checked(Codec<T> codec, @Nullable Object object, String role) {
    if (Objects.requireNonNull(object, role) instanceof Memento) {
      throw new IllegalArgumentException(
          "A Memento was passed as a "
              + role
              + ". For a step, call a PersistentMap's method that takes a Memento last, with a key"
              + " of the map's own type");
    }
    return (T) object;
  }
}
