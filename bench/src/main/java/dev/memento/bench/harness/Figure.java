package dev.memento.bench.harness;

import java.util.Locale;
import org.openjdk.jmh.util.ListStatistics;

/** A mean, and half the width of its 95% confidence interval. */
public record Figure(double mean, double error) {
  /** Takes the samples as independent. With fewer than three, the error is not a number. */
  static Figure of(ListStatistics samples) {
    return new Figure(samples.getMean(), samples.getMeanErrorAt(0.95));
  }

  /** Returns the quotient, whose relative error is the two relative errors in quadrature. */
  Figure over(Figure divisor) {
    double quotient = mean / divisor.mean;
    return new Figure(quotient, Math.hypot(error, quotient * divisor.error) / divisor.mean);
  }

  boolean surelyReaches(double target) {
    return mean - error >= target;
  }

  boolean surelyMisses(double target) {
    return mean + error < target;
  }

  String format(int decimals) {
    String number = "%,." + decimals + "f";
    return Double.isNaN(error)
        ? String.format(Locale.ROOT, number, mean)
        : String.format(Locale.ROOT, number + " +/- " + number, mean, error);
  }
}
