package dev.memento.internal.replay;

import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.StepBody;
import org.jspecify.annotations.Nullable;

/** Lets a {@link StepBody} run as a method, which is the one form that steps are taken in. */
public final class Bodies {
  private Bodies() {}

  /** Runs a body; a method reference to this takes it as its object. */
  public static <R extends @Nullable Object, X extends Exception> R run(
      StepBody<R, X> body, Step step, @Nullable Object first, @Nullable Object second) throws X {
    return body.run(step);
  }

  /** Returns a body's result, which is null only if the body's own type allows that. */
  @SuppressWarnings("NullAway")
  public static <R extends @Nullable Object> R result(@Nullable R result) {
    return result;
  }
}
