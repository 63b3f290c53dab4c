package dev.memento.lowlevel;

import org.jspecify.annotations.Nullable;

/**
 * The code of one step, like a {@link StepBody}, but handed all that it works on. A lambda that
 * captures nothing is a constant, so such a step allocates nothing.
 *
 * @param <S> the object whose method it is
 * @param <A> its first argument
 * @param <B> its second argument
 * @param <R> its result
 * @param <X> the checked exception it may throw
 */
@FunctionalInterface
public interface StepMethod<S, A, B, R, X extends Exception> {
  /** Runs the step. {@code step} is valid on this thread until this method ends. */
  @Nullable R run(S self, Step step, @Nullable A first, @Nullable B second) throws X;
}
