package dev.memento.internal.medium;

import dev.memento.error.PoolCorruptException;

/** The checks that a mapped medium makes before an access, since a bad one would end the JVM. */
public final class Addresses {
  private Addresses() {}

  /** Returns whether an aligned word at {@code address} lies in the first {@code size} bytes. */
  public static boolean hasWord(long size, long address) {
    return (address & (Long.MIN_VALUE | (Long.BYTES - 1))) == 0 && address <= size - Long.BYTES;
  }

  /** Returns whether a range lies in the first {@code size} bytes. */
  public static boolean hasRange(long size, long address, long length) {
    return (address | length) >= 0 && length <= size - address;
  }

  /** Returns the exception for an access that fails either check. */
  public static PoolCorruptException outside(String name, long size, long address, long length) {
    return new PoolCorruptException(
        "%s is damaged: a link leads to %d bytes at address %d, misaligned or outside its %d bytes"
            .formatted(name, length, address, size));
  }
}
