package dev.memento.lowlevel;

import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * The code of one step.
 *
 * @param <R> its result
 * @param <X> the checked exception it may throw
 */
@FunctionalInterface
public interface StepBody<R extends @Nullable Object, X extends Exception> {
  /** Runs the step. {@code step} is valid on this thread until this method ends. */
  @NullUnmarked // Or a checker that ignores type arguments would refuse a null result.
  R run(Step step) throws X;
}
