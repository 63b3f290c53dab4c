package dev.memento.collections;

import dev.memento.Pure;
import dev.memento.ReadOnly;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import java.util.Arrays;

/**
 * A copy of one entry's block. The count of these blocks is the map's size.
 *
 * <pre>
 * payload  | the key's length, 7 bits a byte, low first | the encoded key | the encoded value |
 * </pre>
 *
 * <p>The hash is not stored, which lets two longs and their checksum fit in 32 bytes.
 */
final class MapItem {
  static final Shape SHAPE = new Shape(0, 0, 0, true);
  private static final int MAX_PAYLOAD = (1 << 30) - 1;
  private static final int DIGIT_BITS = 7;
  private static final int MORE = 1 << DIGIT_BITS;

  /** The block, which is safe to use only while the guard that it was read under lasts. */
  final long block;

  private final byte[] payload;
  private final int keyStart;
  private final int keyEnd;

  private MapItem(long block, byte[] payload, int keyStart, int keyEnd) {
    this.block = block;
    this.payload = payload;
    this.keyStart = keyStart;
    this.keyEnd = keyEnd;
  }

  static MapItem read(Step step, long block) {
    byte[] payload = step.payload(block);
    long keyLength = 0;
    for (int at = 0; at < Math.min(payload.length, digits(MAX_PAYLOAD)); at++) {
      keyLength |= (long) (payload[at] & (MORE - 1)) << (DIGIT_BITS * at);
      if ((payload[at] & MORE) == 0 && keyLength < payload.length - at) {
        return new MapItem(block, payload, at + 1, at + 1 + (int) keyLength);
      }
    }
    throw step.damaged("a link leads to something that is no entry of a map");
  }

  /** Returns a new, unpublished block. */
  static long allocate(Step step, byte[] key, byte[] value) {
    int keyStart = digits(key.length);
    long length = (long) key.length + value.length;
    if (length + keyStart > MAX_PAYLOAD) {
      throw new IllegalArgumentException(
          "A key and its value must be under 1 GiB together, by %d bytes, not %d bytes"
              .formatted(keyStart + 1, length));
    }
    byte[] payload = new byte[keyStart + (int) length];
    for (int at = 0; at < keyStart; at++) {
      int digit = (key.length >>> (DIGIT_BITS * at)) & (MORE - 1);
      payload[at] = (byte) (at + 1 < keyStart ? digit | MORE : digit);
    }
    System.arraycopy(key, 0, payload, keyStart, key.length);
    System.arraycopy(value, 0, payload, keyStart + key.length, value.length);
    return step.allocate(SHAPE, payload);
  }

  @ReadOnly
  boolean hasKey(byte[] key) {
    return Arrays.equals(payload, keyStart, keyEnd, key, 0, key.length);
  }

  @ReadOnly
  byte[] key() {
    return Arrays.copyOfRange(payload, keyStart, keyEnd);
  }

  @ReadOnly
  byte[] value() {
    return Arrays.copyOfRange(payload, keyEnd, payload.length);
  }

  @Pure
  private static int digits(int length) {
    return (Integer.SIZE - Integer.numberOfLeadingZeros(length | 1) + DIGIT_BITS - 1) / DIGIT_BITS;
  }
}
