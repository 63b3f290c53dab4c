package dev.memento.internal.replay;

import dev.memento.internal.session.Calls;
import dev.memento.internal.session.Calls.Scope;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Combiner;
import dev.memento.lowlevel.StepMethod;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A step without a memento, on a session borrowed for just that step. It records nothing. */
final class PlainStep extends UnrecordedStep {
  /** Where a session keeps such a step for its next borrower. */
  private static final class Shelf {
    @Nullable PlainStep step;
  }

  private static final Supplier<Shelf> SHELF = Shelf::new;

  private boolean keepsBooks;
  private boolean inside;

  private PlainStep(Target target, Session session) {
    super(target, session);
  }

  /** Runs a method. If that throws, the session's next borrower cleans up. */
  static <S, A, B, R, X extends Exception> @Nullable R run(
      Target target,
      boolean keepsBooks,
      StepMethod<S, A, B, R, X> method,
      S self,
      @Nullable A first,
      @Nullable B second)
      throws X {
    Calls calls = target.sessions.calls();
    PlainStep step = borrow(target);
    step.keepsBooks = keepsBooks;
    R result;
    try {
      Scope outer = calls.scope();
      calls.moveTo(outer == Scope.OPERATION ? outer : Scope.STEP);
      try {
        step.begin();
        result = method.run(self, step, first, second);
        step.session.endStep();
      } finally {
        calls.moveTo(outer);
        step.leave();
      }
    } catch (Throwable failure) {
      calls.syncBeforeThrow(failure);
      throw failure;
    }
    calls.syncBeforeReturn();
    return result;
  }

  @Override
  public Optional<Combiner.Answer> combine(
      int lane, Combiner combiner, long code, byte[] argument) {
    checkLive();
    return submit(new Request(target.lane(lane), code, argument, null), combiner);
  }

  @Override
  boolean keepsBooks() {
    return keepsBooks;
  }

  @Override
  void parkOutside(long nanos) {
    session.scratch.object(SHELF).step = null; // The next borrower must not get this one.
    inside = false;
    session.release();
    medium.park(nanos);
    session = target.sessions.borrow();
    inside = true;
  }

  private static PlainStep borrow(Target target) {
    Session session = target.sessions.borrow();
    boolean ready = false;
    try {
      Shelf shelf = session.scratch.object(SHELF);
      PlainStep step = shelf.step;
      if (step == null) {
        step = new PlainStep(target, session);
        shelf.step = step;
      }
      step.reopen(target, session);
      step.inside = true;
      ready = true;
      return step;
    } finally {
      if (!ready) {
        session.release();
      }
    }
  }

  /** The session goes last, since this object goes with it. */
  private void leave() {
    try {
      close();
    } finally {
      if (inside) {
        session.release();
      }
    }
  }
}
