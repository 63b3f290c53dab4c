package dev.memento.transactions;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The payload of a tree's item, in a buffer. That of a separator has no value.
 *
 * <pre>
 * | where the key ends: 32 bits | the encoded key | the encoded value |
 * </pre>
 */
final class Entries {
  private static final int KEY = Integer.BYTES;
  private static final VarHandle END =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private Entries() {}

  /** Fills an empty buffer with an entry that has a key and no value yet. */
  static <K> Buffer of(Buffer entry, Codec<K> keys, K key) {
    entry.setLength(KEY);
    entry.append(keys, key);
    END.set(entry.array(), 0, entry.length());
    return entry;
  }

  static Buffer read(Tx tx, long block) {
    Buffer entry = tx.payload(block);
    if (entry.length() < KEY || keyEnd(entry) < KEY || keyEnd(entry) > entry.length()) {
      throw tx.damaged("a link leads to something that is no entry of a map");
    }
    return entry;
  }

  static int keyEnd(Buffer entry) {
    return (int) END.get(entry.array(), 0);
  }

  static int compare(Buffer entry, Buffer other) {
    return Arrays.compareUnsigned(
        entry.array(), KEY, keyEnd(entry), other.array(), KEY, keyEnd(other));
  }

  /**
   * Returns the key's first 62 bits, padded with zeros. Those that differ sort as their keys do.
   */
  static long prefix(Buffer entry) {
    int end = keyEnd(entry);
    long prefix = 0;
    for (int at = KEY; at < KEY + Long.BYTES; at++) {
      prefix = prefix << Byte.SIZE | (at < end ? entry.array()[at] & 0xFF : 0);
    }
    return prefix >>> 2;
  }

  static <V> V value(Buffer entry, Codec<V> values) {
    return entry.decode(values, keyEnd(entry));
  }

  /** Drops the value, and returns the key. */
  static <K> K cutToKey(Buffer entry, Codec<K> keys) {
    entry.setLength(keyEnd(entry));
    return entry.decode(keys, KEY);
  }
}
