package dev.memento.internal.heap;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.medium.Medium;

/**
 * A word that holds 40 bits and a 24-bit checksum of them and of its address. It changes in one
 * atomic store, so a bad checksum is damage and never a crash.
 */
public final class Sealed {
  private static final int VALUE_BITS = 40;

  private Sealed() {}

  /** Returns the word that stands for the low 40 bits of {@code value} at {@code address}. */
  public static long word(long address, long value) {
    long sum = Checksum.add(Checksum.add(Checksum.SEED, address), valueOf(value));
    return (sum << VALUE_BITS) | valueOf(value);
  }

  /** Returns a word's 40 bits, unchecked. */
  public static long valueOf(long word) {
    return word & ((1L << VALUE_BITS) - 1);
  }

  /** Returns whether the word at an address has the right checksum. */
  public static boolean isIntact(Medium medium, long address) {
    long word = medium.load(address);
    return word == word(address, word);
  }

  /** Returns the checked value of a word in the pool's header. */
  public static long read(Medium medium, long address) {
    long word = medium.load(address);
    if (word != word(address, word)) {
      throw new PoolCorruptException(
          medium.name() + " is damaged: its header fails its checksum at offset " + address);
    }
    return valueOf(word);
  }
}
