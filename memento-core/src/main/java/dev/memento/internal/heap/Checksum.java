package dev.memento.internal.heap;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The 64-bit hash behind every checksum and argument digest; part of the file format. Each round is
 * a bijection, so a change to any one word always shows. It detects accidents, not forgery.
 */
public final class Checksum {
  /** What a checksum starts from. */
  public static final long SEED = 0x6D656D656E746F21L;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Checksum() {}

  /** Returns {@code sum} extended by a word. */
  public static long add(long sum, long word) {
    long mixed = (sum ^ word) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 29);
  }

  /** Returns {@code sum} extended by some bytes and their count. */
  public static long add(long sum, byte[] bytes) {
    return add(sum, bytes, bytes.length);
  }

  /** The same, for the first {@code length} bytes. */
  public static long add(long sum, byte[] bytes, int length) {
    long result = add(sum, length);
    int at = 0;
    for (; at != (length & -Long.BYTES); at += Long.BYTES) {
      result = add(result, (long) WORDS.get(bytes, at));
    }
    long rest = 0;
    for (; at != length; at++) {
      rest = (rest << 8) | (bytes[at] & 0xFF);
    }
    return add(result, rest);
  }

  /**
   * Returns a word's share in the checksum of a few words, which is the sum of the shares. Unlike
   * rounds, those can be computed side by side.
   */
  public static long share(int position, long word) {
    return add(SEED * (2L * position + 1), word);
  }
}
