package dev.memento.collections;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Structure;
import org.jspecify.annotations.Nullable;

/**
 * A named last-in, first-out stack in a pool. Lock-free and thread-safe; null is no element.
 *
 * <p>Without a memento each method is durably linearizable: what it did or saw survives a crash
 * once it returns. With a memento it is a step that takes effect exactly once and gives a replay
 * the same result.
 *
 * <p>Only the pool bounds the stack: {@code push} throws {@link
 * dev.memento.error.PoolFullException} if there is no room, and {@code pop} needs none.
 *
 * @param <T> the type of the elements
 */
public final class PersistentStack<T> {
  private final Structure structure;
  private final TreiberStack<T> stack;

  private PersistentStack(Structure structure, Codec<T> codec) {
    this.structure = structure;
    stack = new TreiberStack<>(structure.root(), codec);
  }

  /**
   * Opens the stack of this name, creating it if it is absent.
   *
   * @throws dev.memento.error.SchemaMismatchException if the name is of something else, or of a
   *     stack whose elements this codec cannot read
   */
  public static <T> PersistentStack<T> open(Pool pool, String name, Codec<T> codec) {
    return new PersistentStack<>(
        pool.structure(name, TreiberStack.kind(codec), TreiberStack::create), codec);
  }

  /** Puts an element on top. */
  public void push(T element) {
    structure.step(TreiberStack<T>::push, stack, element, null);
  }

  /** Puts an element on top, as a step. */
  @Detectable
  public void push(T element, Memento m) {
    m.step(structure, "push", TreiberStack<T>::push, stack, element, null);
  }

  /** Removes and returns the top element, or returns null if there is none. */
  public @Nullable T pop() {
    return structure.step(TreiberStack<T>::pop, stack, null, null);
  }

  /** Removes and returns the top element, or returns null if there is none, as a step. */
  @Detectable
  public @Nullable T pop(Memento m) {
    return m.step(structure, "pop", TreiberStack<T>::pop, stack, null, null);
  }

  /** Returns the top element, or null if there is none. */
  @ReadOnly
  public @Nullable T peek() {
    return structure.step(TreiberStack<T>::peek, stack, null, null);
  }

  /** Returns the top element, or null if there is none, as a step. */
  @Detectable
  public @Nullable T peek(Memento m) {
    return m.step(structure, "peek", TreiberStack<T>::peek, stack, null, null);
  }

  /** Returns the number of elements, at most {@link Integer#MAX_VALUE}, without counting them. */
  @ReadOnly
  public int size() {
    return (int) Math.min(structure.step(stack::size), Integer.MAX_VALUE);
  }

  /** Returns the number of elements, as a step. */
  @Detectable
  public int size(Memento m) {
    return (int) Math.min(m.step(structure, "size", stack::size), Integer.MAX_VALUE);
  }

  /** Returns whether there is no element. */
  @ReadOnly
  public boolean isEmpty() {
    return size() == 0;
  }

  /** Returns whether there is no element, as a step. */
  @Detectable
  public boolean isEmpty(Memento m) {
    return size(m) == 0;
  }

  @Override
  public String toString() {
    return "PersistentStack \"" + structure.name() + '"';
  }
}
