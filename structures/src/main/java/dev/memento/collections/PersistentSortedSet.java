package dev.memento.collections;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import org.jspecify.annotations.Nullable;

/**
 * A named set in a pool, sorted by the unsigned bytes of its elements' encodings. Elements are
 * equal when their encodings are. Lock-free and thread-safe; null is no element.
 *
 * <p><b>It is a linked list:</b> {@code add}, {@code remove} and {@code contains} take time linear
 * in the number of smaller elements, and {@code size} and {@code peekLast} in the number of all.
 *
 * <p>Without a memento each single-element method, and {@link #isEmpty}, is durably linearizable:
 * what it did or saw survives a crash once it returns. With a memento it is a step that takes
 * effect exactly once and gives a replay the same result. Iteration and {@link #size} are weakly
 * consistent, and bulk methods are not atomic.
 *
 * <p>Adding a new element throws {@link dev.memento.error.PoolFullException} if there is no room;
 * removing needs none. Asking for an object of another type throws {@link ClassCastException}.
 *
 * @param <T> the type of the elements
 */
public final class PersistentSortedSet<T> extends AbstractSet<T> {
  private final Structure structure;
  private final HarrisList list;
  private final Codec<T> codec;

  private PersistentSortedSet(Structure structure, Codec<T> codec) {
    this.structure = structure;
    this.codec = codec;
    list = new HarrisList(structure.root());
  }

  /**
   * Opens the set of this name, creating it if it is absent.
   *
   * @throws dev.memento.error.SchemaMismatchException if the name is of something else, or of a set
   *     with another codec
   */
  public static <T> PersistentSortedSet<T> open(Pool pool, String name, Codec<T> codec) {
    return new PersistentSortedSet<>(
        pool.structure(name, HarrisList.kind(codec), HarrisList::create), codec);
  }

  @Override
  public boolean add(T element) {
    return Objects.requireNonNull(
        structure.step(PersistentSortedSet<T>::insert, this, element, null));
  }

  /** Adds an element, as a step, and returns whether it was absent. */
  @Detectable
  public boolean add(T element, Memento m) {
    return Objects.requireNonNull(
        m.step(structure, "add", PersistentSortedSet<T>::insert, this, element, null));
  }

  @Override
  public boolean remove(@Nullable Object object) {
    return object != null
        && Objects.requireNonNull(
            structure.step(PersistentSortedSet<T>::delete, this, object, null));
  }

  /** Removes an element, as a step, and returns whether it was present. */
  @Detectable
  public boolean remove(T element, Memento m) {
    return Objects.requireNonNull(
        m.step(structure, "remove", PersistentSortedSet<T>::delete, this, element, null));
  }

  @Override
  @ReadOnly
  public boolean contains(@Nullable Object object) {
    return object != null
        && Objects.requireNonNull(
            structure.step(PersistentSortedSet<T>::search, this, object, null));
  }

  /** Returns whether an element is present, as a step. */
  @Detectable
  public boolean contains(T element, Memento m) {
    return Objects.requireNonNull(
        m.step(structure, "contains", PersistentSortedSet<T>::search, this, element, null));
  }

  /** Returns the least element, or null if there is none. */
  @ReadOnly
  public @Nullable T peekFirst() {
    return structure.step(this::first).orElse(null);
  }

  /** Returns the least element, or null if there is none, as a step. */
  @Detectable
  public @Nullable T peekFirst(Memento m) {
    return m.step(structure, "peekFirst", this::first).orElse(null);
  }

  /** Returns the greatest element, or null if there is none. */
  @ReadOnly
  public @Nullable T peekLast() {
    return structure.step(this::last).orElse(null);
  }

  /** Returns the greatest element, or null if there is none, as a step. */
  @Detectable
  public @Nullable T peekLast(Memento m) {
    return m.step(structure, "peekLast", this::last).orElse(null);
  }

  /** Counts the elements. Those that are added or removed meanwhile may or may not count. */
  @Override
  @ReadOnly
  public int size() {
    return (int) Math.min(structure.step(list::size), Integer.MAX_VALUE);
  }

  /** Counts the elements as {@link #size()} does, as a step. */
  @Detectable
  public int size(Memento m) {
    return (int) Math.min(m.step(structure, "size", list::size), Integer.MAX_VALUE);
  }

  @Override
  @ReadOnly
  public boolean isEmpty() {
    return structure.step(list::isEmpty);
  }

  /** Returns whether there is no element, as a step. */
  @Detectable
  public boolean isEmpty(Memento m) {
    return m.step(structure, "isEmpty", list::isEmpty);
  }

  /** Removes each of {@code elements}, comparing encodings whatever the collections' sizes. */
  @Override
  public boolean removeAll(Collection<?> elements) {
    boolean changed = false;
    for (Object element : elements) {
      changed |= remove(element);
    }
    return changed;
  }

  /**
   * Returns a weakly consistent iterator, in rising order. It reads ahead, and holds no space in
   * the pool back however long it is kept. Its {@code remove} removes by value.
   */
  @Override
  @ReadOnly
  public Iterator<T> iterator() {
    return new HarrisListIterator<>(structure, list, this::decode);
  }

  @Override
  @ReadOnly
  public Spliterator<T> spliterator() {
    return Spliterators.spliteratorUnknownSize(
        iterator(),
        Spliterator.ORDERED | Spliterator.DISTINCT | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }

  @Override
  @ReadOnly
  public boolean equals(@Nullable Object other) {
    return super.equals(other);
  }

  /** Returns the sum of the elements' hash codes; a byte array's is that of its content. */
  @Override
  @ReadOnly
  public int hashCode() {
    int sum = 0;
    for (T element : this) {
      sum += element instanceof byte[] bytes ? Arrays.hashCode(bytes) : element.hashCode();
    }
    return sum;
  }

  private Optional<T> first(Step step) {
    return step.isRecorded() ? elementOf(step, step.recordedBlock()) : show(step, list.first(step));
  }

  private Optional<T> last(Step step) {
    return step.isRecorded() ? elementOf(step, step.recordedBlock()) : show(step, list.last(step));
  }

  private Optional<T> show(Step step, long node) {
    Optional<T> element = elementOf(step, node); // First, so that a codec's throw has no effect.
    step.record(0, node);
    return element;
  }

  private Optional<T> elementOf(Step step, long node) {
    return node == Word.NULL ? Optional.empty() : Optional.of(decode(step.payload(node)));
  }

  private T decode(byte[] key) {
    return Objects.requireNonNull(codec.decode(key), "the codec decoded to null");
  }

  private boolean insert(Step step, @Nullable Object element, @Nullable Object none) {
    return list.add(step, declare(step, element));
  }

  private boolean delete(Step step, @Nullable Object element, @Nullable Object none) {
    return list.remove(step, declare(step, element));
  }

  private boolean search(Step step, @Nullable Object element, @Nullable Object none) {
    return list.contains(step, declare(step, element));
  }

  @SuppressWarnings("unchecked") // The codec's own cast rejects another type.
  private Buffer declare(Step step, @Nullable Object element) {
    if (element instanceof Memento) {
      throw new IllegalArgumentException(
          "A memento is no element: pass the element first, and then the memento");
    }
    return Payloads.declare(step, codec, (T) element);
  }
}
