package dev.memento.bench.harness;

import java.util.Map;

/** What a suite has measured. */
public interface Findings {
  /** Returns a heading and tables. */
  String markdown();

  /** Returns SVG documents, by names that are fit for files. */
  default Map<String, String> charts() {
    return Map.of();
  }

  /** Returns whether a case broke down. One whose peer is not installed has not. */
  default boolean hasFailures() {
    return false;
  }

  /** Returns whether a target was missed, by more than the error where there is one. */
  boolean missesATarget();
}
