package dev.memento.collections;

import dev.memento.Pure;
import dev.memento.lowlevel.Step;

/**
 * A positive number below 2<sup>54</sup> as a scalar that shows damage: its multiple by a prime. No
 * flipped bit leaves such a multiple, zero is none, and of arbitrary words one in a thousand is.
 */
final class Checked {
  private static final long PRIME = 251;
  private static final long LIMIT = PRIME << 54;

  private Checked() {}

  @Pure
  static long word(long number) {
    return number * PRIME;
  }

  @Pure
  static boolean isWord(long word) {
    return word > 0 && word < LIMIT && word % PRIME == 0;
  }

  /** Returns the number that a word stands for, unchecked. */
  @Pure
  static long number(long word) {
    return word / PRIME;
  }

  /** Returns the number that a word stands for, or throws saying {@code what} is overwritten. */
  static long number(Step step, long word, String what) {
    if (!isWord(word)) {
      throw step.damaged(what + " is overwritten");
    }
    return number(word);
  }
}
