package dev.memento.bench.harness;

import org.openjdk.jmh.annotations.Mode;

/** How a case is sampled: in each of {@code forks} JVMs, a warm-up and then some samples. */
public record Timing(
    Mode mode, int forks, int warmUpMillis, int samples, int sampleMillis, int operationsPerCall) {
  /** Each sample counts the calls that fit in a fixed time. */
  public static Timing steady(int forks, int warmUpMillis, int samples, int sampleMillis) {
    return new Timing(Mode.Throughput, forks, warmUpMillis, samples, sampleMillis, 1);
  }

  /** Each warm-up and each sample is one call, which makes {@code operations} operations. */
  public static Timing shots(int forks, int samples, int operations) {
    return new Timing(Mode.SingleShotTime, forks, 0, samples, 0, operations);
  }

  /** Turns JMH's score, in calls a second or seconds a call, into operations a second. */
  double rate(double score) {
    return mode == Mode.Throughput ? operationsPerCall * score : operationsPerCall / score;
  }
}
