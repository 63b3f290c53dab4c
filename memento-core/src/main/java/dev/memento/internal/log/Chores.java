package dev.memento.internal.log;

import java.util.concurrent.TimeUnit;

/** The daemon threads that work ahead on a log, until it is closed or has failed. */
final class Chores {
  private static final long FOR_EVER = TimeUnit.DAYS.toNanos(1);

  private Chores() {}

  /** Reproduces whenever the ring is half full, so that writers seldom find it full. */
  static void startReproducing(RedoLog log) {
    start(
        "memento-reproducer",
        log,
        log.crowded,
        () -> {
          if (log.isCrowded()) {
            log.reproduceUnless(() -> !log.isCrowded());
          } else {
            log.crowded.await(FOR_EVER);
          }
        });
  }

  /** Makes room whenever the heap is about to need it, so that threads seldom wait for that. */
  static void startExpanding(RedoLog log, Expansion expansion) {
    start(
        "memento-expander",
        log,
        expansion.bell,
        () -> {
          if (!expansion.workAhead()) {
            expansion.bell.await(FOR_EVER);
          }
        });
  }

  /** Begins to write each change within {@code interval}, and sleeps while there is none. */
  static void startPersisting(RedoLog log, long interval) {
    Bell bell = log.intake.bell;
    start(
        "memento-log-writer",
        log,
        bell,
        () -> {
          if (log.isDurable()) {
            bell.await(FOR_EVER);
            return;
          }
          long began = System.nanoTime();
          log.awaitDurable();
          while (System.nanoTime() - began < interval
              && log.isRunning()
              && !log.intake.isFilling()) {
            bell.await(interval - (System.nanoTime() - began));
          }
        });
  }

  private static void start(String name, RedoLog log, Bell bell, Runnable round) {
    Runnable work =
        () -> {
          bell.listen();
          try {
            while (log.isRunning()) {
              round.run();
            }
          } catch (RuntimeException | Error thrown) {
            if (log.isRunning()) {
              log.fail(thrown); // Or changes would silently stop becoming durable.
            }
          }
        };
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setDaemon(true);
    thread.start();
  }
}
