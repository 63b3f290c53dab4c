package dev.memento.bench.harness;

import java.io.Serializable;

/**
 * How a case is sampled in each of its forks. The first fork ends with one more sample, in which
 * each step is clocked; where there is no other sample, the rate is taken from that.
 *
 * @param counted whether sizes are counts of steps, which the threads share, or milliseconds
 */
public record Timing(
    boolean counted, int forks, int warmUps, int warmUpSize, int samples, int sampleSize)
    implements Serializable {
  /** A warm-up comes in parts, between which the compiler catches up. */
  private static final int WARM_UPS = 4;

  /** Each sample counts the steps that fit in a time. */
  public static Timing steady(
      Settings settings, int forks, int warmUpMillis, int samples, int sampleMillis) {
    return new Timing(
        false,
        settings.repeats(forks),
        WARM_UPS,
        settings.scaled(warmUpMillis / WARM_UPS),
        samples(settings, samples),
        settings.scaled(sampleMillis));
  }

  /** Each sample times a number of steps. */
  public static Timing counted(
      Settings settings, int forks, int warmUpSteps, int samples, int sampleSteps) {
    return new Timing(
        true,
        settings.repeats(forks),
        WARM_UPS,
        settings.scaled(warmUpSteps / WARM_UPS),
        samples(settings, samples),
        settings.scaled(sampleSteps));
  }

  /** Only the clocked sample, of exactly so many steps. */
  public static Timing once(int steps) {
    return new Timing(true, 1, 0, 0, 0, steps);
  }

  /** The quick form has one fork, and an error takes three samples. */
  private static int samples(Settings settings, int wanted) {
    return settings.quick() ? Math.max(3, wanted) : wanted;
  }
}
