package dev.memento.internal.monitor;

import java.util.SortedMap;

/**
 * What opening a pool found in it, and did.
 *
 * @param cause how the pool had been left
 * @param traced whether the heap was rebuilt by following every link
 * @param liveBytes the bytes in the blocks that were in use
 * @param confirmedSteps the steps in flight that had taken effect
 * @param discardedRecords the records that were torn, or whose step had not taken effect
 * @param unfinished the id of each unfinished operation, by its worker's name
 */
public record Opening(
    Cause cause,
    boolean traced,
    long liveBytes,
    int confirmedSteps,
    int discardedRecords,
    SortedMap<String, Long> unfinished) {
  /** How a pool had been left. */
  public enum Cause {
    CREATED,
    CLOSED,
    CRASHED,
    SALVAGED
  }
}
