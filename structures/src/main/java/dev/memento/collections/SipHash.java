package dev.memento.collections;

import dev.memento.Pure;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * SipHash-1-3, from "SipHash: a fast short-input PRF" by Aumasson and Bernstein. Whoever does not
 * know the key cannot choose inputs that collide. Part of the map's file format.
 */
final class SipHash {
  private static final int FINAL_ROUNDS = 3;
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private SipHash() {}

  /** Returns the hash of {@code message} under the 128-bit key whose low half is {@code key0}. */
  @Pure
  static long hash(long key0, long key1, byte[] message) {
    return hash(key0, key1, message, 0, message.length);
  }

  /** The same, for the message in a range of bytes. */
  @Pure
  static long hash(long key0, long key1, byte[] bytes, int from, int to) {
    long v0 = key0 ^ 0x736f6d6570736575L;
    long v1 = key1 ^ 0x646f72616e646f6dL;
    long v2 = key0 ^ 0x6c7967656e657261L;
    long v3 = key1 ^ 0x7465646279746573L;
    int words = (to - from) / Long.BYTES + 1;
    for (int round = 0; round < words + FINAL_ROUNDS; round++) {
      long word = round < words ? word(bytes, from + round * Long.BYTES, from, to) : 0;
      v3 ^= word;
      if (round == words) {
        v2 ^= 0xff;
      }
      v0 += v1;
      v2 += v3;
      v1 = Long.rotateLeft(v1, 13) ^ v0;
      v3 = Long.rotateLeft(v3, 16) ^ v2;
      v0 = Long.rotateLeft(v0, 32) + v3;
      v2 += v1;
      v1 = Long.rotateLeft(v1, 17) ^ v2;
      v3 = Long.rotateLeft(v3, 21) ^ v0;
      v2 = Long.rotateLeft(v2, 32);
      v0 ^= word;
    }
    return v0 ^ v1 ^ v2 ^ v3;
  }

  /** The last word holds the bytes that are left over, and the length in its top byte. */
  @Pure
  @SuppressWarnings("memento") // The handle only reads.
  private static long word(byte[] bytes, int start, int from, int to) {
    if (to - start >= Long.BYTES) {
      return (long) WORD.get(bytes, start);
    }
    long word = (long) (to - from) << 56;
    for (int at = start; at != to; at++) {
      word |= (bytes[at] & 0xffL) << (Byte.SIZE * (at - start));
    }
    return word;
  }
}
