package dev.memento.collections;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.collections.LinkedQueue.Place;
import dev.memento.error.SchemaMismatchException;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.AbstractQueue;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A named first-in, first-out queue in a pool. Thread-safe, and lock-free unless its {@link
 * QueueAlgorithm} says otherwise. Null is no element.
 *
 * <p>Without a memento each single-element method, and {@link #size}, is durably linearizable: what
 * it did or saw survives a crash once it returns. With a memento it is a step that takes effect
 * exactly once and gives a replay the same result.
 *
 * <p>Only the pool bounds the queue: adding never waits or returns false, and throws {@link
 * dev.memento.error.PoolFullException} if there is no room. Iteration and the methods built on it
 * are weakly consistent. Removing from the middle is linear, and until the head gets there it
 * leaves the element's node in the pool and makes {@code size} walk that far; that count is an
 * estimate if other threads are at work.
 *
 * @param <T> the type of the elements
 */
public final class PersistentQueue<T> extends AbstractQueue<T> implements BlockingQueue<T> {
  private static final Long FOR_EVER = Long.MAX_VALUE;

  private final Structure structure;
  private final Codec<T> codec;

  private final QueueAlgorithm algorithm;
  private final LinkedQueue queue;

  private PersistentQueue(Pool pool, String name, Codec<T> codec, QueueAlgorithm ifAbsent) {
    this.codec = codec;

    Kind kind = Kind.ofValues("queue", 1, codec);
    structure = pool.structure(name, kind, step -> Chain.create(step, ifAbsent.code));
    long code = structure.step(step -> Chain.algorithm(step, structure.root()));
    algorithm =
        Stream.of(QueueAlgorithm.values())
            .filter(known -> known.code == code)
            .findFirst()
            .orElseThrow(
                () ->
                    new SchemaMismatchException(
                        "Queue \"" + name + "\" has unknown algorithm " + code));
    queue = algorithm.on(structure.root());
  }

  /**
   * Opens the queue of this name, whatever its algorithm, or creates it with the default one.
   *
   * @throws SchemaMismatchException if the name is of something else, or of a queue whose elements
   *     this codec cannot read
   */
  public static <T> PersistentQueue<T> open(Pool pool, String name, Codec<T> codec) {
    return new PersistentQueue<>(pool, name, codec, QueueAlgorithm.LINK_AND_PERSIST);
  }

  /**
   * Opens the queue of this name, or creates it with this algorithm.
   *
   * @throws SchemaMismatchException also if it was created with another algorithm
   */
  public static <T> PersistentQueue<T> open(
      Pool pool, String name, Codec<T> codec, QueueAlgorithm algorithm) {
    PersistentQueue<T> queue =
        new PersistentQueue<>(pool, name, codec, Objects.requireNonNull(algorithm, "algorithm"));
    if (queue.algorithm != algorithm) {
      throw new SchemaMismatchException(
          "Queue \"%s\" was created as %s, not %s".formatted(name, queue.algorithm, algorithm));
    }
    return queue;
  }

  /** Returns the algorithm that the queue was created with. */
  public QueueAlgorithm algorithm() {
    return algorithm;
  }

  @Override
  public boolean offer(T element) {
    structure.step(PersistentQueue<T>::enqueue, this, element, null);
    return true;
  }

  /** Adds an element at the tail, as a step, and returns true. */
  @Detectable
  public boolean offer(T element, Memento m) {
    m.step(structure, "offer", PersistentQueue<T>::enqueue, this, element, null);
    return true;
  }

  @Override
  public boolean offer(T element, long timeout, TimeUnit unit) {
    return offer(element);
  }

  /** The same step as {@link #offer(Object, Memento)}. */
  @Detectable
  public boolean add(T element, Memento m) {
    return offer(element, m);
  }

  @Override
  public void put(T element) {
    offer(element);
  }

  /** The same step as {@link #offer(Object, Memento)}. */
  @Detectable
  public void put(T element, Memento m) {
    offer(element, m);
  }

  @Override
  public @Nullable T poll() {
    return structure.step(PersistentQueue<T>::dequeue, this, null, null);
  }

  /** Removes and returns the first element, or returns null if there is none, as a step. */
  @Detectable
  public @Nullable T poll(Memento m) {
    return m.step(structure, "poll", PersistentQueue<T>::dequeue, this, null, null);
  }

  @Override
  public @Nullable T poll(long timeout, TimeUnit unit) throws InterruptedException {
    return structure.step(PersistentQueue<T>::await, this, timeout, unit);
  }

  /**
   * Like {@link #poll(Memento)}, but waits up to the timeout for an element. If a crash comes
   * during the wait, the resumed step waits the whole time again.
   */
  @Detectable
  public @Nullable T poll(long timeout, TimeUnit unit, Memento m) throws InterruptedException {
    return m.step(structure, "poll", PersistentQueue<T>::await, this, timeout, unit);
  }

  @Override
  public T take() throws InterruptedException {
    return Objects.requireNonNull(
        structure.step(PersistentQueue<T>::await, this, FOR_EVER, NANOSECONDS));
  }

  /** Waits for an element, and removes and returns it, as a step. */
  @Detectable
  public T take(Memento m) throws InterruptedException {
    return Objects.requireNonNull(
        m.step(structure, "take", PersistentQueue<T>::await, this, FOR_EVER, NANOSECONDS));
  }

  @Override
  @ReadOnly
  public @Nullable T peek() {
    return structure.step(PersistentQueue<T>::look, this, null, null);
  }

  /** Returns the first element, or null if there is none, as a step. */
  @Detectable
  public @Nullable T peek(Memento m) {
    return m.step(structure, "peek", PersistentQueue<T>::look, this, null, null);
  }

  /** Returns the number of elements. */
  @Override
  @ReadOnly
  public int size() {
    return saturated(structure.step(queue::size));
  }

  /** Returns the number of elements, as a step. */
  @Detectable
  public int size(Memento m) {
    return saturated(m.step(structure, "size", queue::size));
  }

  /** Returns whether there is no element, as a step. */
  @Detectable
  public boolean isEmpty(Memento m) {
    return size(m) == 0;
  }

  /** Returns whether an element equals {@code object}; arrays, in records too, go by content. */
  @Override
  @ReadOnly
  public boolean contains(@Nullable Object object) {
    checkIsNoMemento(object, "contains is no step; call it inside a checkpoint");
    return stream().anyMatch(element -> isEqual(element, object));
  }

  @Override
  public int remainingCapacity() {
    return Integer.MAX_VALUE;
  }

  @Override
  public int drainTo(Collection<? super T> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  /** If {@code target} throws, the element that it refused goes back in, at the tail. */
  @Override
  public int drainTo(Collection<? super T> target, int maxElements) {
    checkIsOther(target);
    int moved = 0;
    for (; moved < maxElements; moved++) {
      T element = poll();
      if (element == null) {
        break;
      }
      try {
        target.add(element);
      } catch (RuntimeException refusal) {
        offer(element);
        throw refusal;
      }
    }
    return moved;
  }

  @Override
  public boolean addAll(Collection<? extends T> elements) {
    checkIsOther(elements);
    return super.addAll(elements);
  }

  /** Removes the elements one by one, without decoding them. */
  @Override
  public void clear() {
    for (boolean more = true; more; ) {
      more = structure.step(step -> queue.dequeue(step, LinkedQueue.UNSEEN) != null);
    }
  }

  /** Removes the first element that equals {@code object}, as {@link #contains} compares. */
  @Override
  public boolean remove(@Nullable Object object) {
    checkIsNoMemento(object, "remove(Object) is no step; poll(memento) is");
    for (Walk walk = new Walk(); walk.hasNext(); ) {
      if (isEqual(walk.next(), object) && walk.tryRemove()) {
        return true;
      }
    }
    return false;
  }

  /** Returns a weakly consistent iterator, which holds no space back however long it is kept. */
  @Override
  @ReadOnly
  public Iterator<T> iterator() {
    return new Walk();
  }

  @Override
  @ReadOnly
  public Spliterator<T> spliterator() {
    return Spliterators.spliteratorUnknownSize(
        iterator(), Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }

  private boolean enqueue(Step step, @Nullable T element, @Nullable Object none) {
    return queue.enqueue(step, codec, element);
  }

  private @Nullable T dequeue(Step step, @Nullable Object none, @Nullable Object nothing) {
    return queue.dequeue(step, codec);
  }

  private @Nullable T await(Step step, @Nullable Long timeout, @Nullable TimeUnit unit)
      throws InterruptedException {
    long nanos = Objects.requireNonNull(unit, "unit").toNanos(Objects.requireNonNull(timeout));
    return queue.awaitAndDequeue(step, codec, nanos);
  }

  private @Nullable T look(Step step, @Nullable Object none, @Nullable Object nothing) {
    return queue.peek(step, codec);
  }

  /** A record's own {@code equals} compares arrays by identity, which no copy has. */
  @SuppressWarnings("unchecked") // It has the element's class.
  private boolean isEqual(T element, @Nullable Object object) {
    return Objects.deepEquals(element, object)
        || (object instanceof Record
            && element.getClass().isInstance(object)
            && Arrays.equals(codec.encode(element), codec.encode((T) object)));
  }

  private void checkIsOther(Collection<?> collection) {
    if (Objects.requireNonNull(collection, "collection") instanceof PersistentQueue<?> other
        && other.structure == structure) {
      throw new IllegalArgumentException("A queue cannot be added to or drained into itself");
    }
  }

  private static void checkIsNoMemento(@Nullable Object object, String advice) {
    if (object instanceof Memento) {
      throw new IllegalArgumentException(advice);
    }
  }

  private static int saturated(long size) {
    return (int) Math.min(size, Integer.MAX_VALUE);
  }

  private final class Walk implements Iterator<T> {
    private Optional<Place<T>> upcoming = after(Word.NULL, -1);
    private @Nullable Place<T> current;

    @Override
    public boolean hasNext() {
      return upcoming.isPresent();
    }

    @Override
    public T next() {
      Place<T> place = upcoming.orElseThrow(NoSuchElementException::new);
      upcoming = after(place.node(), place.position());
      current = place;
      return place.element();
    }

    @Override
    public void remove() {
      tryRemove();
    }

    /** Returns false if another thread took the element first. */
    boolean tryRemove() {
      Place<T> place = current;
      if (place == null) {
        throw new IllegalStateException("remove() must follow next()");
      }
      current = null;
      return structure.step(step -> queue.remove(step, place));
    }

    private Optional<Place<T>> after(long node, long position) {
      return structure.step(step -> Optional.ofNullable(queue.after(step, node, position, codec)));
    }
  }
}
