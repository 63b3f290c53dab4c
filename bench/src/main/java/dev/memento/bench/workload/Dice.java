package dev.memento.bench.workload;

/** Random choices that follow from a step's number, so that they can be made again. */
final class Dice {
  private Dice() {}

  /** Returns bits for three independent choices. */
  static long roll(long number) {
    return Keys.key(Keys.key(number + 1));
  }

  /** The first choice: from 0 to {@code bound} - 1. */
  static int below(long roll, int bound) {
    return (int) (((roll >>> 32) * bound) >>> 32);
  }

  /** The second: from 0 to 99. */
  static int percent(long roll) {
    return (int) ((((roll >>> 16) & 0xFFFF) * 100) >>> 16);
  }

  /** The third: true four times in five. */
  static boolean isUsual(long roll) {
    return (roll & 0xFFFF) < 0x10000 * 4 / 5;
  }
}
