package dev.memento;

import dev.memento.internal.monitor.Report;
import java.time.Duration;
import java.util.SortedMap;

/** What opening a pool found in it, and what it did about that. See {@link PoolStats#recovery}. */
public final class RecoveryReport {
  /** How the pool had been left. Later releases may add causes. */
  public enum Cause {
    /** There was none, so it was created. */
    CREATED,

    /** It had been closed. */
    CLOSED,

    /** It had not been closed, or is a {@linkplain Pool#backup backup}. It has been recovered. */
    CRASHED,

    /** It may have lost changes, and has been {@linkplain Pool.Builder#salvage salvaged}. */
    SALVAGED
  }

  private final Report report;

  RecoveryReport(Report report) {
    this.report = report;
  }

  /** Returns how the pool had been left. */
  public Cause cause() {
    return Cause.valueOf(report.opening().cause().name());
  }

  /** Returns how long opening took. */
  public Duration duration() {
    return report.duration();
  }

  /** Returns the length of the redo log that a crash had left, and that was applied. */
  public long replayedLogBytes() {
    return report.replayedLogBytes();
  }

  /**
   * Returns whether every link was followed, to find the free space. After a clean close that is
   * needed only if the saved list of free space found no room, or is damaged.
   */
  public boolean tracedHeap() {
    return report.opening().traced();
  }

  /** Returns the id of each operation that was unfinished then, by the name of its worker. */
  public SortedMap<String, Long> unfinishedOperations() {
    return report.opening().unfinished();
  }

  /** Returns one line for people to read. */
  @Override
  public String toString() {
    return report.toString();
  }
}
