package dev.memento.bench.workload;

import dev.memento.bench.side.LongMap;

/**
 * The entries that go into a map: entry {@code index} has a scattered key, and that index as its
 * value.
 */
public final class Keys {
  private static final long ODD = 0x9E3779B97F4A7C15L;
  private static final int CHECKS = 1000;

  private Keys() {}

  /** Each step can be undone, so no two indexes share a key. */
  public static long key(long index) {
    long mixed = index * ODD;
    return (mixed ^ (mixed >>> 32)) * ODD;
  }

  /**
   * Throws unless the map has the entries from {@code first} on. Of many, it tries an even spread.
   */
  static void checkStored(LongMap map, long first, long count) throws Exception {
    long stride = Math.max(1, count / CHECKS);
    for (long index = first + count - 1; index >= first; index -= stride) {
      long value = map.get(0, key(index));
      if (value != index) {
        throw new IllegalStateException("entry " + index + " reads back as " + value);
      }
    }
  }
}
