package dev.memento.procedures;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A request that a crash or a failure left unfinished. It is a live view, which follows the request
 * to its end whoever brings that about. Thread-safe.
 */
public final class Request {
  private final Dispatcher dispatcher;
  private final Flight flight;

  Request(Dispatcher dispatcher, Flight flight) {
    this.dispatcher = dispatcher;
    this.flight = flight;
  }

  /** Returns the name of its procedure. */
  public String procedure() {
    return flight.request.procedure();
  }

  /** Returns its idempotency key, if it has one. */
  public Optional<String> key() {
    return Optional.ofNullable(flight.request.key());
  }

  /**
   * Returns its argument.
   *
   * @throws IllegalStateException if its procedure is not defined
   */
  public Object argument() {
    return dispatcher.procedureOf(flight.request).argumentOf(flight.request);
  }

  /** Returns whether it has run to its end, and so has a {@link #result}. */
  public boolean isFinished() {
    Docket outcome = flight.outcome;
    return outcome != null && outcome.status() == Docket.Status.FINISHED;
  }

  /**
   * Returns what its procedure returned.
   *
   * @throws RequestAbandonedException if it was abandoned
   * @throws IllegalStateException if it is unfinished, or its procedure is not defined
   */
  public @Nullable Object result() {
    Docket outcome = flight.outcome;
    if (outcome == null) {
      throw new IllegalStateException(flight.request + " is unfinished", flight.failure);
    } else if (!isFinished()) {
      throw new RequestAbandonedException(outcome);
    }
    return dispatcher.procedureOf(outcome).resultOf(outcome);
  }

  /** Returns what its latest attempt threw, if it is unfinished and has had one since opening. */
  public Optional<Throwable> failure() {
    return flight.over ? Optional.empty() : Optional.ofNullable(flight.failure);
  }

  /**
   * Carries it on from its last step, unless it has ended, and returns its {@link #result}. It
   * waits if another thread is running it.
   *
   * @throws RequestFailedException if it fails again
   */
  public @Nullable Object retry() {
    dispatcher.retry(flight);
    return result();
  }

  /**
   * Durably gives it up: the steps it has taken stay taken, and no other will be. A call with its
   * key then throws {@link RequestAbandonedException}. It waits if another thread is running it.
   *
   * @return false if it had finished instead
   */
  public boolean abandon() {
    dispatcher.abandon(flight);
    return !isFinished();
  }

  /** Returns whether {@code other} is a view of the same request. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Request request && request.flight == flight;
  }

  @Override
  public int hashCode() {
    return flight.hashCode();
  }

  /** Names the request and says how far it has come, without its argument or result. */
  @Override
  public String toString() {
    if (flight.outcome != null) {
      return flight.request + (isFinished() ? " has finished" : " was abandoned");
    }
    return flight.request + " is unfinished" + failure().map(thrown -> ": " + thrown).orElse("");
  }

  /** Retries it, and keeps to itself whatever that throws. */
  void resume() {
    try {
      dispatcher.retry(flight);
    } catch (RequestFailedException noted) {
      // The flight has its cause.
    } catch (RuntimeException | Error failure) {
      flight.failure = failure;
    }
  }
}
