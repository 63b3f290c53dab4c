package dev.memento.bench.harness;

import java.util.OptionalDouble;

/** A comparison that has been measured. */
record Ratio(Comparison comparison, Figure figure) {
  OptionalDouble target() {
    return comparison.target();
  }

  boolean isMet() {
    return target().isPresent() && figure.surelyReaches(target().getAsDouble());
  }

  boolean isMissed() {
    return target().isPresent() && figure.surelyMisses(target().getAsDouble());
  }

  String verdict() {
    if (target().isEmpty()) {
      return "";
    } else if (isMet()) {
      return "met";
    }
    return isMissed() ? "MISSED" : "within the error";
  }

  /** Names the baseline, by what sets it apart from the subject. */
  String against() {
    Case subject = comparison.subject();
    Case baseline = comparison.baseline();
    if (subject.work().equals(baseline.work())) {
      return baseline.sideAndThreads();
    }
    return subject.side().equals(baseline.side()) ? baseline.work() : baseline.name();
  }
}
