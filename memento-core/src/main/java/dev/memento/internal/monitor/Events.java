package dev.memento.internal.monitor;

import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;

/** The Flight Recorder's events. No other class names {@code jdk.jfr}, which may be absent. */
final class Events {
  private Events() {}

  /**
   * Until this is true, no event's class is loaded: that alone would start much of the recorder.
   */
  static boolean mayBeRecorded() {
    return FlightRecorder.isInitialized();
  }

  /** What all events have. */
  @Category("Memento")
  abstract static class PoolEvent extends Event {
    @Label("Pool")
    String pool;

    PoolEvent(String pool) {
      this.pool = pool;
    }
  }

  @Name("dev.memento.Growth")
  @Label("Pool Growth")
  @Description("A thread waited for the heap to grow")
  static final class Growth extends PoolEvent {
    @Label("From")
    @DataAmount
    long from;

    @Label("To")
    @DataAmount
    long to;

    @Label("Succeeded")
    boolean succeeded;

    Growth(String pool) {
      super(pool);
    }

    void finish(long from, long to, boolean succeeded) {
      this.from = from;
      this.to = to;
      this.succeeded = succeeded;
      commit();
    }
  }

  @Name("dev.memento.Sync")
  @Label("Pool Sync")
  @Description("A wait for the disk")
  @Threshold("10 ms")
  @StackTrace(false)
  static final class Sync extends PoolEvent {
    @Label("Log Bytes")
    @Description("What was written to the log, or 0 for a sync of the whole file")
    @DataAmount
    long logBytes;

    @Label("Succeeded")
    boolean succeeded;

    Sync(String pool) {
      super(pool);
    }

    void finish(long logBytes, boolean succeeded) {
      this.logBytes = logBytes;
      this.succeeded = succeeded;
      commit();
    }
  }

  @Name("dev.memento.Recovery")
  @Label("Pool Recovery")
  @Description("A pool was opened, however it had been left")
  static final class Recovery extends PoolEvent {
    @Label("Cause")
    String cause = "";

    @Label("Replayed Log")
    @DataAmount
    long replayedLogBytes;

    @Label("Traced Heap")
    boolean tracedHeap;

    @Label("Live Data")
    @DataAmount
    long liveBytes;

    @Label("Confirmed Steps")
    int confirmedSteps;

    @Label("Discarded Records")
    int discardedRecords;

    @Label("Unfinished Operations")
    int unfinishedOperations;

    Recovery(String pool) {
      super(pool);
    }

    void finish(Report report) {
      Opening opening = report.opening();
      cause = opening.cause().name();
      replayedLogBytes = report.replayedLogBytes();
      tracedHeap = opening.traced();
      liveBytes = opening.liveBytes();
      confirmedSteps = opening.confirmedSteps();
      discardedRecords = opening.discardedRecords();
      unfinishedOperations = opening.unfinished().size();
      commit();
    }
  }
}
