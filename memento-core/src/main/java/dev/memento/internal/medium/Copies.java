package dev.memento.internal.medium;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Copies to and from a mapping. The JDK's bulk copy is slow to start, so short ones go by words.
 */
public final class Copies {
  private static final int SHORT = 64;
  private static final VarHandle MAPPED =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle ARRAY =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Copies() {}

  /** Copies {@code length} bytes out of a mapping. */
  public static void get(ByteBuffer mapping, int index, byte[] target, int offset, int length) {
    if (length > SHORT) {
      mapping.get(index, target, offset, length);
      return;
    }
    int at = 0;
    for (; at != (length & -Long.BYTES); at += Long.BYTES) {
      ARRAY.set(target, offset + at, (long) MAPPED.get(mapping, index + at));
    }
    for (; at != length; at++) {
      target[offset + at] = mapping.get(index + at);
    }
  }

  /** Copies {@code length} bytes into a mapping. */
  public static void put(ByteBuffer mapping, int index, byte[] source, int offset, int length) {
    if (length > SHORT) {
      mapping.put(index, source, offset, length);
      return;
    }
    int at = 0;
    for (; at != (length & -Long.BYTES); at += Long.BYTES) {
      MAPPED.set(mapping, index + at, (long) ARRAY.get(source, offset + at));
    }
    for (; at != length; at++) {
      mapping.put(index + at, source[offset + at]);
    }
  }
}
