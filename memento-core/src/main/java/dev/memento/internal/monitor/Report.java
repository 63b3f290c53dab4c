package dev.memento.internal.monitor;

import java.time.Duration;
import java.util.Locale;

/**
 * The account of one opening.
 *
 * @param opening what the pool found
 * @param duration the time from mapping the file until the pool was ready
 * @param replayedLogBytes the length of the log that was applied first
 */
public record Report(Opening opening, Duration duration, long replayedLogBytes) {
  @Override
  public String toString() {
    long millis = duration.toMillis();
    return switch (opening.cause()) {
      case CREATED -> "created in " + millis + " ms";
      case CLOSED -> "opened after a clean close in " + millis + " ms" + details();
      case CRASHED -> "recovered from a crash in " + millis + " ms" + details();
      case SALVAGED -> "salvaged in " + millis + " ms" + details();
    };
  }

  private String details() {
    return String.format(
        Locale.ROOT,
        " (log replayed: %d bytes; heap %s: %d bytes; steps confirmed: %d; records discarded: %d;"
            + " operations unfinished: %d)",
        replayedLogBytes,
        opening.traced() ? "traced" : "restored",
        opening.liveBytes(),
        opening.confirmedSteps(),
        opening.discardedRecords(),
        opening.unfinished().size());
  }
}
