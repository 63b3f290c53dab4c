package dev.memento.bench.harness;

/** What a suite has measured. */
public interface Findings {
  /** Returns a heading and tables. */
  String markdown();

  /** Returns whether a target was missed, by more than the error where there is one. */
  boolean missesATarget();
}
