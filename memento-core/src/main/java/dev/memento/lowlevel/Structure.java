package dev.memento.lowlevel;

import org.jspecify.annotations.Nullable;

/**
 * A named root block in a pool, from {@link dev.memento.Pool#structure}. It lasts, through any
 * crash, until it is dropped. Thread-safe. Not for implementing: methods may be added.
 */
public interface Structure {
  /** Returns the name it was opened under. */
  String name();

  /** Returns the root block, which never moves and needs no guard. */
  long root();

  /**
   * Returns how many {@linkplain Shape#counted counted} blocks are published and not retired,
   * without looking at them. It is exact whenever no step is under way, also after a crash.
   */
  long count();

  /**
   * Runs a step that nobody records: its swaps are durable, but after a crash the caller cannot
   * learn whether they happened. {@code Memento.step} runs the same body as a detectable step.
   */
  <R extends @Nullable Object, X extends Exception> R step(StepBody<R, X> body) throws X;

  /** Like {@link #step(StepBody)}, for a method and its arguments. */
  <S, A, B, R, X extends Exception> @Nullable R step(
      StepMethod<S, A, B, R, X> method, S self, @Nullable A first, @Nullable B second) throws X;
}
