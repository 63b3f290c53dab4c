package dev.memento.bench.harness;

import dev.memento.bench.side.UnavailableException;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.util.ListStatistics;

/** What came of a case. */
public sealed interface Outcome extends Serializable {
  /** Returns what came of this fork and a later one together. */
  Outcome and(Outcome later);

  /**
   * Figures. Those that were not taken are not a number.
   *
   * @param rates each sample's steps a second, of all its threads
   * @param tailNanos the 99.9th percentile of the time of a step
   * @param heapBytes what a step allocates, apart from {@code boxBytes}
   * @param boxBytes what the benchmark allocates in a step in order to call the library
   * @param fences those of a step, on average
   */
  record Measured(
      List<Double> rates,
      double tailNanos,
      double longestNanos,
      double heapBytes,
      double boxBytes,
      double fences)
      implements Outcome {
    /** Returns the mean rate, and its error. */
    public Figure rate() {
      return Figure.of(new ListStatistics(rates.stream().mapToDouble(each -> each).toArray()));
    }

    /** Later forks add only rates. */
    @Override
    public Outcome and(Outcome later) {
      if (!(later instanceof Measured more)) {
        return later;
      }
      List<Double> all = Stream.concat(rates.stream(), more.rates.stream()).toList();
      return new Measured(all, tailNanos, longestNanos, heapBytes, boxBytes, fences);
    }

    Measured withFences(double counted) {
      return new Measured(rates, tailNanos, longestNanos, heapBytes, boxBytes, counted);
    }
  }

  /**
   * No figures.
   *
   * @param failed false if the side cannot run on this machine
   */
  record Missing(String reason, boolean failed) implements Outcome {
    /** Explains a throw. That of a failure goes to standard error too. */
    static Missing of(Throwable thrown) {
      Throwable root = thrown;
      while (!(root instanceof UnavailableException) && beneath(root) != null) {
        root = Objects.requireNonNull(beneath(root));
      }
      if (root instanceof UnavailableException) {
        return new Missing(String.valueOf(root.getMessage()), false);
      }
      thrown.printStackTrace();
      return new Missing(root.toString(), true);
    }

    /** JMH reports what a benchmark threw as suppressed. */
    private static @Nullable Throwable beneath(Throwable thrown) {
      Throwable[] suppressed = thrown.getSuppressed();
      return thrown.getCause() == null && suppressed.length > 0 ? suppressed[0] : thrown.getCause();
    }

    @Override
    public Outcome and(Outcome later) {
      return this;
    }
  }
}
