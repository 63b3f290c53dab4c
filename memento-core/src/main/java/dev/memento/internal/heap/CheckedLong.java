package dev.memento.internal.heap;

/**
 * A number from -2<sup>42</sup> to 2<sup>42</sup> - 1 as a scalar that shows damage: one with a
 * certain remainder by a prime. A change within any 19 adjacent bits alters the remainder, neither
 * zeros nor ones have it, and of arbitrary words one in two million does.
 */
public final class CheckedLong {
  private static final long PRIME = (1 << 20) - 3;
  private static final long REMAINDER = 0x5A5A5;
  private static final long LIMIT = 1L << 42;

  private CheckedLong() {}

  /** Returns whether a number is small enough to have a word. */
  public static boolean fits(long number) {
    return number >= -LIMIT && number < LIMIT;
  }

  /** Returns the word for a number that fits. */
  public static long word(long number) {
    return number * PRIME + REMAINDER;
  }

  /** Returns whether a word stands for a number. */
  public static boolean isWord(long word) {
    return fits(number(word)) && word(number(word)) == word;
  }

  /** Returns the number that a word stands for, unchecked. */
  public static long number(long word) {
    return (word - REMAINDER) / PRIME;
  }
}
