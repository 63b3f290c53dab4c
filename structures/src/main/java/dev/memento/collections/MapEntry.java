package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import java.util.Arrays;

/**
 * The payload of a {@link MapItem}, in a buffer.
 *
 * <pre>
 * | the key's length, 7 bits a byte, low first | the encoded key | the encoded value |
 * </pre>
 *
 * <p>The hash is not stored, which lets two longs and their checksum fit in 32 bytes.
 */
final class MapEntry {
  private static final int DIGIT_BITS = 7;
  private static final int MORE = 1 << DIGIT_BITS;
  private static final int MAX_DIGITS = 5;

  private MapEntry() {}

  /** Returns an entry that has a key and no value yet. */
  static <K> Buffer of(Step step, Codec<K> keys, K key) {
    Buffer entry = step.buffer(Payloads.GIVEN);
    entry.setLength(1); // Most keys are short.
    entry.append(keys, key);
    int length = entry.length() - 1;
    if (length < MORE) {
      entry.array()[0] = (byte) length;
      return entry;
    }
    int digits = (Integer.SIZE - Integer.numberOfLeadingZeros(length) - 1) / DIGIT_BITS + 1;
    entry.setLength((long) digits + length);
    byte[] bytes = entry.array();
    System.arraycopy(bytes, 1, bytes, digits, length);
    for (int at = 0; at < digits; at++) {
      int digit = (length >>> (DIGIT_BITS * at)) & (MORE - 1);
      bytes[at] = (byte) (at + 1 < digits ? digit | MORE : digit);
    }
    return entry;
  }

  /** Returns the entry in a guarded item. */
  static Buffer read(Step step, long item) {
    Buffer entry = Payloads.read(step, item);
    if (valueStart(entry) < 0) {
      throw step.damaged("a link leads to something that is no entry of a map");
    }
    return entry;
  }

  static int keyStart(Buffer entry) {
    int last = 0;
    while (entry.array()[last] < 0) {
      last++;
    }
    return last + 1;
  }

  /** Returns where the key ends, or -1 if the entry is malformed. */
  static int valueStart(Buffer entry) {
    byte[] bytes = entry.array();
    long keyLength = 0;
    for (int at = 0; at != entry.length() && at != MAX_DIGITS; at++) {
      keyLength |= (long) (bytes[at] & (MORE - 1)) << (DIGIT_BITS * at);
      if (bytes[at] >= 0) {
        return keyLength < entry.length() - at ? at + 1 + (int) keyLength : -1;
      }
    }
    return -1;
  }

  static long hash(MapLayout layout, Buffer entry) {
    return layout.hash(entry.array(), keyStart(entry), valueStart(entry));
  }

  static boolean sameKey(Buffer entry, Buffer other) {
    return Arrays.equals(entry.array(), 0, valueStart(entry), other.array(), 0, valueStart(other));
  }

  static byte[] key(Buffer entry) {
    return Arrays.copyOfRange(entry.array(), keyStart(entry), valueStart(entry));
  }

  static byte[] value(Buffer entry) {
    return Arrays.copyOfRange(entry.array(), valueStart(entry), entry.length());
  }

  static <V> V decode(Buffer entry, Codec<V> values) {
    return entry.decode(values, valueStart(entry));
  }

  static <V> void setValue(Buffer entry, Codec<V> values, V value) {
    entry.setLength(valueStart(entry));
    entry.append(values, value);
  }
}
