package dev.memento.testkit.schedule;

import org.jspecify.annotations.Nullable;

/**
 * What a checker found wrong with a run.
 *
 * @param checker which one
 * @param reason what it saw
 * @param cause the exception behind it, if there is one
 */
public record Violation(Checker checker, String reason, @Nullable Throwable cause) {
  /** The properties that each run is checked for. */
  public enum Checker {
    /** The calls and their results are durably linearizable against the specification. */
    LINEARIZABILITY,
    /** Each attempt of a transaction, even one that fails, fits one serial order. */
    OPACITY,
    /** The run equals one without crashes, in which nothing throws. */
    DETECTABILITY,
    /** Each thread finishes, whatever the others do. */
    PROGRESS,
    /** No block leaks, is freed twice or is used while free. */
    HEAP_AUDIT
  }
}
