package dev.memento.internal.session;

import dev.memento.internal.medium.Backlog;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Turnstile;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stops all steps while an overweight medium is trimmed.
 *
 * <p>Each thread that enters a session looks at the medium next, and rests if it is overweight. One
 * of them trims, once each other session is empty or resting. A thread that was inside already runs
 * on to the end of its step, and so does one that enters a second session from there.
 *
 * <p>A step can run a user's function, which may be waiting for a resting thread. So the trim is
 * put off if the steps under way take too long.
 */
public final class Pause {
  private static final long POLL_NANOS = 200_000;
  private static final int MAX_POLLS = 2500;

  private final Medium medium;
  private final Backlog backlog;
  private final Supplier<Session[]> sessions;
  private final Turnstile trimming;
  private final Turnstile mapped;
  private final AtomicLong trims = new AtomicLong();

  Pause(Medium medium, Supplier<Session[]> sessions) {
    this.medium = medium;
    this.sessions = sessions;
    backlog = medium.backlog();
    trimming = new Turnstile(medium);
    mapped = new Turnstile(medium);
  }

  /** Returns how often the steps have been stopped, even in vain. */
  public long trims() {
    return trims.get();
  }

  /**
   * Runs something that no trim may overlap. Unlike a step, it does not rest while a trim waits for
   * the steps, which may be waiting for it.
   */
  void whileMapped(Runnable action) {
    mapped.enter();
    try {
      action.run();
    } finally {
      mapped.leave();
    }
  }

  /** Lets a trim that is under way end, so that those who arrive meanwhile take no sessions. */
  void awaitTrim() {
    if (backlog.isOverweight()
        && !isInsideAnother(null)
        && trimming.enterUnless(() -> !backlog.isOverweight())) {
      trimming.leave();
    }
  }

  /** Returns when a thread that has just entered a session may touch the medium. */
  void pass(Session entered) {
    while (backlog.isOverweight() && !isInsideAnother(entered)) {
      rest(entered);
    }
  }

  private void rest(Session entered) {
    entered.resting = true;
    try {
      if (trimming.enterUnless(() -> !backlog.isOverweight())) {
        try {
          trimIfStillDue();
        } finally {
          trimming.leave();
        }
      }
    } finally {
      entered.resting = false;
    }
  }

  private void trimIfStillDue() {
    if (!backlog.isOverweight()) {
      return;
    }
    trims.incrementAndGet();
    if (awaitRest()) {
      whileMapped(backlog::trim);
    } else {
      backlog.postponeTrim();
    }
  }

  private boolean awaitRest() {
    boolean interrupted = false;
    int polls = 0;
    for (Session session : sessions.get()) {
      while (session.gate.isOccupied() && !session.resting && ++polls <= MAX_POLLS) {
        interrupted |= Thread.interrupted();
        medium.park(POLL_NANOS);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return polls <= MAX_POLLS;
  }

  private boolean isInsideAnother(@Nullable Session entered) {
    return Arrays.stream(sessions.get()).anyMatch(it -> it != entered && it.gate.isEntered());
  }
}
