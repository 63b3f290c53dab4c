package dev.memento.internal.monitor;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Hears of the slow things that one pool does, from the moment its file is opened. It counts them,
 * and passes them on to the Flight Recorder and the logger. Nothing here is on a step's fast path.
 *
 * <p>All is logged at {@code DEBUG}, since the JDK by default prints anything higher.
 */
public final class Monitor {
  /** A request to the disk. */
  public interface Request {
    /** Makes it. */
    void run() throws IOException;
  }

  /** A request for a larger heap. */
  public interface Growth {
    /** Makes it, and returns false if another thread's request for the same size ended first. */
    boolean run() throws IOException;
  }

  private static final System.Logger LOG = System.getLogger("dev.memento");
  private static final boolean HAS_RECORDER =
      ModuleLayer.boot()
          .findModule("jdk.jfr")
          .filter(Monitor.class.getModule()::canRead)
          .isPresent();

  private final String pool;
  private final long began = System.nanoTime();
  private final Events.@Nullable Recovery recovery;
  private final AtomicLong replayedLogBytes = new AtomicLong();
  private final AtomicLong growths = new AtomicLong();
  private final AtomicLong syncs = new AtomicLong();
  private final AtomicLong syncNanos = new AtomicLong();
  private final AtomicLong loggedBytes = new AtomicLong();

  /** Starts to watch the pool of this name, which is being opened. */
  public Monitor(String pool) {
    this.pool = pool;
    recovery = isRecording() ? new Events.Recovery(pool) : null;
    if (recovery != null) {
      recovery.begin();
    }
  }

  /** Notes that a log which a crash left has been applied. */
  public void replayed(long logBytes) {
    replayedLogBytes.addAndGet(logBytes);
  }

  /** Notes that the pool is ready, and returns the account of its opening. */
  public Report opened(Opening opening) {
    Report report =
        new Report(opening, Duration.ofNanos(System.nanoTime() - began), replayedLogBytes.get());
    if (recovery != null) {
      recovery.finish(report);
    }
    log(report::toString);
    return report;
  }

  /** Runs a request that grows the heap from one size to another. */
  public void grow(long from, long to, Growth growth) throws IOException {
    Events.Growth event = isRecording() ? new Events.Growth(pool) : null;
    if (event != null) {
      event.begin();
    }
    boolean succeeded = false;
    boolean first;
    try {
      first = growth.run();
      succeeded = true;
    } catch (IOException refusal) {
      log(() -> "cannot grow from " + from + " to " + to + " bytes: " + refusal.getMessage());
      throw refusal;
    } finally {
      if (event != null) {
        event.finish(from, to, succeeded);
      }
    }
    if (first) {
      growths.incrementAndGet();
      log(() -> "grew from " + from + " to " + to + " bytes");
    }
  }

  /**
   * Runs a request that makes something durable. It logs nothing, as its caller holds locks that a
   * logger which writes to the pool would need.
   *
   * @param logBytes what it writes to the log, or 0 if it syncs the file
   */
  public void sync(long logBytes, Request request) throws IOException {
    Events.Sync event = isRecording() ? new Events.Sync(pool) : null;
    if (event != null) {
      event.begin();
    }
    boolean succeeded = false;
    long start = System.nanoTime();
    try {
      request.run();
      succeeded = true;
      loggedBytes.addAndGet(logBytes);
    } finally {
      syncNanos.addAndGet(System.nanoTime() - start);
      syncs.incrementAndGet();
      if (event != null) {
        event.finish(logBytes, succeeded);
      }
    }
  }

  /** Logs a message after the pool's name. A logger that throws does the pool no harm. */
  public void log(Supplier<String> message) {
    try {
      if (LOG.isLoggable(Level.DEBUG)) {
        LOG.log(Level.DEBUG, pool + ": " + message.get());
      }
    } catch (RuntimeException brokenLogger) {
      // There is nowhere left to report it.
    }
  }

  /** Returns how often the heap has grown. */
  public long growths() {
    return growths.get();
  }

  /** Returns how many syncs have ended. */
  public long syncs() {
    return syncs.get();
  }

  /** Returns the sum of their durations. */
  public Duration syncTime() {
    return Duration.ofNanos(syncNanos.get());
  }

  /** Returns what they have written to the log. */
  public long loggedBytes() {
    return loggedBytes.get();
  }

  private static boolean isRecording() {
    return HAS_RECORDER && Events.mayBeRecorded();
  }
}
