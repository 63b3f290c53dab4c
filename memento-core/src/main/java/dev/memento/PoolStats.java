package dev.memento;

import dev.memento.internal.medium.Persistence;
import dev.memento.internal.monitor.Monitor;
import dev.memento.internal.pool.Engine;
import java.time.Duration;
import java.util.Locale;
import java.util.SortedMap;

/**
 * Figures about a pool at one moment. Counts start at 0 each time it is opened. While other threads
 * are at work, the figures need not all be of the same instant.
 */
public final class PoolStats {
  private final long usedBytes;
  private final long fileBytes;
  private final long logBytes;
  private final Persistence persistence;
  private final long growths;
  private final long syncs;
  private final Duration syncTime;
  private final long logBytesWritten;
  private final long memoryPauses;
  private final int workers;
  private final SortedMap<String, Long> unfinishedOperations;
  private final RecoveryReport recovery;

  PoolStats(Engine engine) {
    Monitor monitor = engine.monitor();
    long heapBytes = engine.heapBytes(); // First, since the file grows before the heap.
    usedBytes = engine.sessions().usedBytes();
    fileBytes = engine.medium().fileSize();
    logBytes = fileBytes - heapBytes;
    persistence = engine.medium().persistence();
    growths = monitor.growths();
    syncs = monitor.syncs();
    syncTime = monitor.syncTime();
    logBytesWritten = monitor.loggedBytes();
    memoryPauses = engine.sessions().pause.trims();
    workers = engine.workerCount();
    unfinishedOperations = engine.unfinishedOperations();
    recovery = new RecoveryReport(engine.report());
    engine.sessions().checkOpen(); // Last, since a closed medium has no size.
  }

  /**
   * Returns the bytes that values, collections and workers take, counting removed values whose
   * space is not yet free again. Approximate while other threads are at work.
   */
  public long usedBytes() {
    return usedBytes;
  }

  /** Returns the size of the file, its log included. */
  public long fileBytes() {
    return fileBytes;
  }

  /** Returns how much of the file is set aside for the redo log. */
  public long logBytes() {
    return logBytes;
  }

  /** Describes the medium that the pool runs on, for people to read. */
  public String medium() {
    return persistence.description();
  }

  /** Returns whether the pool, as it is open now, survives a loss of power. */
  public boolean survivesPowerLoss() {
    return persistence.survivesPowerLoss();
  }

  /** Returns how often the pool has grown. */
  public long growths() {
    return growths;
  }

  /**
   * Returns how often it has waited for the disk: for a write to the log, or for the whole file.
   */
  public long syncs() {
    return syncs;
  }

  /** Returns the sum of those waits. */
  public Duration syncTime() {
    return syncTime;
  }

  /** Returns the bytes that have been written to the redo log. */
  public long logBytesWritten() {
    return logBytesWritten;
  }

  /** Returns how often all threads have paused at the {@link Pool.Builder#memoryLimit}. */
  public long memoryPauses() {
    return memoryPauses;
  }

  /** Returns the number of workers in the pool, open or not. */
  public int workers() {
    return workers;
  }

  /**
   * Returns the id of each operation that waits to be resumed or abandoned, by the name of its
   * worker. One that a thread is running is not among them.
   */
  public SortedMap<String, Long> unfinishedOperations() {
    return unfinishedOperations;
  }

  /** Returns what opening the pool found and did. */
  public RecoveryReport recovery() {
    return recovery;
  }

  /** Returns one line for people to read. */
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d of %d bytes used; %s; power loss is %s; growths: %d; syncs: %d, in %d ms; workers: %d;"
            + " operations unfinished: %d",
        usedBytes,
        fileBytes,
        medium(),
        survivesPowerLoss() ? "covered" : "not covered",
        growths,
        syncs,
        syncTime.toMillis(),
        workers,
        unfinishedOperations.size());
  }
}
