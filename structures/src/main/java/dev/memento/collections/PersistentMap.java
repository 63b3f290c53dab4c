package dev.memento.collections;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.collections.MapLayout.Geometry;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Structure;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A named hash map in a pool, which grows while in use. Lock-free and thread-safe.
 *
 * <p>Without a memento each method on one key is durably linearizable: what it did or saw survives
 * a crash once it returns. With a memento it is a step that takes effect exactly once and gives a
 * replay the same result. Methods on many keys are not atomic, and iteration is weakly consistent,
 * in no particular order; an iterator holds no space back however long it is kept.
 *
 * <p>Keys are equal when their encodings are, and so are values. Null is neither, and a key or
 * value of another type is a {@link ClassCastException}, in queries too. The function given to
 * {@code merge} or a {@code compute} method is called again if another thread changes the key's
 * value meanwhile, and must not change that itself. If it throws, the call has no effect.
 *
 * <p>Adding or replacing throws {@link dev.memento.error.PoolFullException} if there is no room;
 * removing still works then.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class PersistentMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
  private final Structure structure;
  private final MapCalls<K, V> calls;
  private final MapViews<K, V> views;

  private PersistentMap(Structure structure, Codec<K> keys, Codec<V> values) {
    this.structure = structure;
    MapLayout layout = structure.step(step -> MapLayout.read(step, structure.root()));
    calls = new MapCalls<>(structure, layout, keys, values);
    views = new MapViews<>(this, calls, () -> new MapScan(structure, layout));
  }

  /**
   * Opens the map of this name, creating it if it is absent.
   *
   * @throws dev.memento.error.SchemaMismatchException if the name is of something else, or of a map
   *     whose entries these codecs cannot read
   */
  public static <K, V> PersistentMap<K, V> open(
      Pool pool, String name, Codec<K> keys, Codec<V> values) {
    return open(pool, name, keys, values, Geometry.DEFAULT);
  }

  static <K, V> PersistentMap<K, V> open(
      Pool pool, String name, Codec<K> keys, Codec<V> values, Geometry geometry) {
    Kind kind = Kind.ofEntries("hash map", 1, keys, values);
    return new PersistentMap<>(
        pool.structure(name, kind, step -> MapLayout.create(step, geometry)), keys, values);
  }

  @Override
  @ReadOnly
  public @Nullable V get(@Nullable Object key) {
    return structure.step(MapCalls<K, V>::get, calls, key, null);
  }

  /** Returns the key's value, or null if it has none, as a step. */
  @Detectable
  public @Nullable V get(K key, Memento m) {
    return m.step(structure, "get", MapCalls<K, V>::get, calls, key, null);
  }

  @Override
  @ReadOnly
  public boolean containsKey(@Nullable Object key) {
    return Objects.requireNonNull(structure.step(MapCalls<K, V>::containsKey, calls, key, null));
  }

  /** Returns whether the key has a value, as a step. */
  @Detectable
  public boolean containsKey(K key, Memento m) {
    return Objects.requireNonNull(
        m.step(structure, "containsKey", MapCalls<K, V>::containsKey, calls, key, null));
  }

  @Override
  public @Nullable V put(K key, V value) {
    return structure.step(MapCalls<K, V>::put, calls, key, value);
  }

  /** Sets the key's value and returns the old one or null, as a step. */
  @Detectable
  public @Nullable V put(K key, V value, Memento m) {
    return m.step(structure, "put", MapCalls<K, V>::put, calls, key, value);
  }

  @Override
  public @Nullable V putIfAbsent(K key, V value) {
    return structure.step(MapCalls<K, V>::putIfAbsent, calls, key, value);
  }

  /** Returns the key's value, or sets it and returns null if it has none, as a step. */
  @Detectable
  public @Nullable V putIfAbsent(K key, V value, Memento m) {
    return m.step(structure, "putIfAbsent", MapCalls<K, V>::putIfAbsent, calls, key, value);
  }

  @Override
  public @Nullable V remove(@Nullable Object key) {
    return structure.step(MapCalls<K, V>::remove, calls, key, null);
  }

  /** Removes the key and returns its value or null, as a step. */
  @Detectable
  public @Nullable V remove(K key, Memento m) {
    return m.step(structure, "remove", MapCalls<K, V>::remove, calls, key, null);
  }

  @Override
  public boolean remove(@Nullable Object key, @Nullable Object value) {
    return structure.step(step -> calls.removeIfEqual(step, key, value));
  }

  /** Removes the key if it has this value, as a step, and returns whether it did. */
  @Detectable
  public boolean remove(K key, V value, Memento m) {
    return m.step(structure, "removeIfEqual", step -> calls.removeIfEqual(step, key, value));
  }

  @Override
  public @Nullable V replace(K key, V value) {
    return structure.step(MapCalls<K, V>::replace, calls, key, value);
  }

  /** Sets the key's value if it has one, and returns that or null, as a step. */
  @Detectable
  public @Nullable V replace(K key, V value, Memento m) {
    return m.step(structure, "replace", MapCalls<K, V>::replace, calls, key, value);
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    return structure.step(step -> calls.replaceIfEqual(step, key, oldValue, newValue));
  }

  /** Sets the key's value if it is {@code oldValue}, as a step, and returns whether it did. */
  @Detectable
  public boolean replace(K key, V oldValue, V newValue, Memento m) {
    return m.step(
        structure, "replaceIfEqual", step -> calls.replaceIfEqual(step, key, oldValue, newValue));
  }

  @Override
  @SuppressWarnings("memento") // Nothing replays this form, so its function may do anything.
  public @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    return structure.step(step -> calls.merge(step, key, value, function));
  }

  /** {@link Map#merge} as a step. A replay returns the recorded value without calling anything. */
  @Detectable
  public @Nullable V merge(
      K key,
      V value,
      @ReadOnly BiFunction<? super V, ? super V, ? extends @Nullable V> function,
      Memento m) {
    return m.step(structure, "merge", step -> calls.merge(step, key, value, function));
  }

  @Override
  @SuppressWarnings("memento") // Nothing replays this form, so its function may do anything.
  public @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    return structure.step(step -> calls.compute(step, key, function));
  }

  /** {@link Map#compute} as a step. */
  @Detectable
  public @Nullable V compute(
      K key,
      @ReadOnly BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function,
      Memento m) {
    return m.step(structure, "compute", step -> calls.compute(step, key, function));
  }

  @Override
  @SuppressWarnings("memento") // Nothing replays this form, so its function may do anything.
  public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
    return structure.step(step -> calls.computeIfAbsent(step, key, function));
  }

  /** {@link Map#computeIfAbsent} as a step. */
  @Detectable
  public @Nullable V computeIfAbsent(
      K key, @ReadOnly Function<? super K, ? extends @Nullable V> function, Memento m) {
    return m.step(structure, "computeIfAbsent", step -> calls.computeIfAbsent(step, key, function));
  }

  @Override
  @SuppressWarnings("memento") // Nothing replays this form, so its function may do anything.
  public @Nullable V computeIfPresent(
      K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    return structure.step(step -> calls.computeIfPresent(step, key, function));
  }

  /** {@link Map#computeIfPresent} as a step. */
  @Detectable
  public @Nullable V computeIfPresent(
      K key,
      @ReadOnly BiFunction<? super K, ? super V, ? extends @Nullable V> function,
      Memento m) {
    return m.step(
        structure, "computeIfPresent", step -> calls.computeIfPresent(step, key, function));
  }

  /** Returns the number of entries, without counting them. It may miss updates under way. */
  @Override
  @ReadOnly
  public int size() {
    return saturated(structure.count());
  }

  /** Returns {@link #size()} as a step. */
  @Detectable
  public int size(Memento m) {
    return saturated(m.step(structure, "size", calls::size));
  }

  /** Returns whether {@link #size()} is zero, as a step. */
  @Detectable
  public boolean isEmpty(Memento m) {
    return size(m) == 0;
  }

  @Override
  @ReadOnly
  public boolean containsValue(@Nullable Object value) {
    return values().contains(value);
  }

  @Override
  public void clear() {
    views.clear();
  }

  @Override
  @ReadOnly
  public Set<K> keySet() {
    return views.keys;
  }

  @Override
  @ReadOnly
  public Collection<V> values() {
    return views.values;
  }

  @Override
  @ReadOnly
  public Set<Map.Entry<K, V>> entrySet() {
    return views.entries;
  }

  private static int saturated(long size) {
    return (int) Math.min(size, Integer.MAX_VALUE);
  }
}
