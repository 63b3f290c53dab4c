package dev.memento.collections;

import dev.memento.collections.MapCalls.Expectation;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A map's keys, values and entries as collections, which can remove but not add. */
final class MapViews<K, V> {
  private static final int TRAITS = Spliterator.CONCURRENT | Spliterator.NONNULL;

  final Set<K> keys = new Keys();
  final Collection<V> values = new Values();
  final Set<Map.Entry<K, V>> entries = new Entries();

  private final Map<K, V> map;
  private final MapCalls<K, V> calls;
  private final Iterable<MapItem> items;

  MapViews(Map<K, V> map, MapCalls<K, V> calls, Iterable<MapItem> items) {
    this.map = map;
    this.calls = calls;
    this.items = items;
  }

  void clear() {
    items.forEach(calls::discardItem);
  }

  private Map.Entry<K, V> entryOf(MapItem item) {
    return new WritingEntry<>(map, calls.keyOf(item), calls.valueOf(item));
  }

  /** Removes an entry unless its value has changed since it was seen. */
  private boolean removeUnchanged(MapItem item) {
    return map.remove(calls.keyOf(item), calls.valueOf(item));
  }

  private <T> boolean removeEach(Function<MapItem, T> element, Predicate<? super T> filter) {
    Objects.requireNonNull(filter, "filter");
    boolean removed = false;
    for (MapItem item : items) {
      removed |= filter.test(element.apply(item)) && removeUnchanged(item);
    }
    return removed;
  }

  private boolean anyWithValue(@Nullable Object value, Predicate<MapItem> action) {
    Expectation expected = calls.expect(value);
    for (MapItem item : items) {
      if (calls.meets(item.value(), expected) && action.test(item)) {
        return true;
      }
    }
    return false;
  }

  private final class Walk<T> implements Iterator<T> {
    private final Iterator<MapItem> scan = items.iterator();
    private final Function<MapItem, T> element;
    private @Nullable MapItem last;

    Walk(Function<MapItem, T> element) {
      this.element = element;
    }

    @Override
    public boolean hasNext() {
      return scan.hasNext();
    }

    @Override
    public T next() {
      last = scan.next();
      return element.apply(last);
    }

    @Override
    public void remove() {
      if (last == null) {
        throw new IllegalStateException("remove() must follow next()");
      }
      calls.discardItem(last);
      last = null;
    }
  }

  private abstract class SetView<T> extends AbstractSet<T> {
    @Override
    public int size() {
      return map.size();
    }

    @Override
    public void clear() {
      map.clear();
    }

    /** Always by this set's equality, where the inherited method chooses by size. */
    @Override
    public boolean removeAll(Collection<?> elements) {
      boolean removed = false;
      for (Object element : elements) {
        removed |= element != null && remove(element);
      }
      return removed;
    }

    @Override
    public Spliterator<T> spliterator() {
      return Spliterators.spliteratorUnknownSize(iterator(), TRAITS | Spliterator.DISTINCT);
    }
  }

  private final class Keys extends SetView<K> {
    @Override
    public Iterator<K> iterator() {
      return new Walk<>(calls::keyOf);
    }

    @Override
    public boolean contains(@Nullable Object key) {
      return map.containsKey(key);
    }

    @Override
    public boolean remove(@Nullable Object key) {
      return calls.discard(key);
    }
  }

  private final class Entries extends SetView<Map.Entry<K, V>> {
    @Override
    public Iterator<Map.Entry<K, V>> iterator() {
      return new Walk<>(MapViews.this::entryOf);
    }

    @Override
    public boolean contains(@Nullable Object object) {
      if (!(object instanceof Map.Entry<?, ?> entry) || hasNull(entry)) {
        return false;
      }
      V value = map.get(entry.getKey());
      return value != null
          && Arrays.equals(calls.encodeValue(value), calls.encodeValue(entry.getValue()));
    }

    @Override
    public boolean remove(@Nullable Object object) {
      return object instanceof Map.Entry<?, ?> entry
          && !hasNull(entry)
          && map.remove(entry.getKey(), entry.getValue());
    }

    @Override
    public boolean removeIf(Predicate<? super Map.Entry<K, V>> filter) {
      return removeEach(MapViews.this::entryOf, filter);
    }

    private static boolean hasNull(Map.Entry<?, ?> entry) {
      return entry.getKey() == null || entry.getValue() == null;
    }
  }

  private final class Values extends AbstractCollection<V> {
    @Override
    public Iterator<V> iterator() {
      return new Walk<>(calls::valueOf);
    }

    @Override
    public int size() {
      return map.size();
    }

    @Override
    public void clear() {
      map.clear();
    }

    @Override
    public boolean contains(@Nullable Object value) {
      return anyWithValue(value, item -> true);
    }

    @Override
    public boolean remove(@Nullable Object value) {
      return anyWithValue(value, MapViews.this::removeUnchanged);
    }

    @Override
    public boolean removeIf(Predicate<? super V> filter) {
      return removeEach(calls::valueOf, filter);
    }

    @Override
    public Spliterator<V> spliterator() {
      return Spliterators.spliteratorUnknownSize(iterator(), TRAITS);
    }
  }

  @SuppressWarnings("serial") // It belongs to an open pool, and cannot be serialized.
  private static final class WritingEntry<K, V> extends AbstractMap.SimpleEntry<K, V> {
    private final Map<K, V> map;

    WritingEntry(Map<K, V> map, K key, V value) {
      super(key, value);
      this.map = map;
    }

    @Override
    public V setValue(V value) {
      map.put(getKey(), value);
      return super.setValue(value);
    }
  }
}
