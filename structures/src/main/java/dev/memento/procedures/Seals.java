package dev.memento.procedures;

import dev.memento.Pure;
import dev.memento.lowlevel.Step;

/**
 * Makes damage to numbers show. A wrong hash, stamp or count would pass a known key for a new one,
 * and run its request twice.
 */
final class Seals {
  /** No flipped bit leaves a multiple of it. */
  private static final long PRIME = 251;

  private static final long MIX = 0x9E3779B97F4A7C15L;

  private Seals() {}

  /** Returns the scalar that stands for a count. It is never zero. */
  @Pure
  static long word(long count) {
    return (count + 1) * PRIME;
  }

  static boolean isWord(long word) {
    return word > 0 && word < PRIME << 48 && word % PRIME == 0;
  }

  static long count(Step step, long word) {
    if (!isWord(word)) {
      throw step.damaged("a count is overwritten");
    }
    return word / PRIME - 1;
  }

  /** Follows the first {@code fields} of a new block with one that is their checksum. */
  static void seal(Step step, long block, int fields) {
    step.initializeField(block, fields, checksum(step, block, fields));
  }

  static boolean isSealed(Step step, long block, int fields) {
    return step.field(block, fields) == checksum(step, block, fields);
  }

  private static long checksum(Step step, long block, int fields) {
    long sum = MIX;
    for (int field = 0; field < fields; field++) {
      sum = Long.rotateLeft((sum ^ step.field(block, field)) * MIX, 29);
    }
    return sum;
  }
}
