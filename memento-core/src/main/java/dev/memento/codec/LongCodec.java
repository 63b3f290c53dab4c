package dev.memento.codec;

import dev.memento.internal.schema.InPlace;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Big-endian with the sign bit flipped, so that unsigned byte order is numeric order. */
final class LongCodec extends InPlace<Long> implements Codec<Long> {
  private static final VarHandle NUMBER =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  @Override
  public int length(Long value) {
    return Long.BYTES;
  }

  @Override
  public void write(Long value, byte[] target, int at) {
    NUMBER.set(target, at, value ^ Long.MIN_VALUE);
  }

  @Override
  public Long read(byte[] bytes, int from, int to) {
    if (to - from != Long.BYTES) {
      throw new IllegalArgumentException("A long has 8 bytes, not " + (to - from));
    }
    return (long) NUMBER.get(bytes, from) ^ Long.MIN_VALUE;
  }

  @Override
  public String schema() {
    return "long";
  }
}
