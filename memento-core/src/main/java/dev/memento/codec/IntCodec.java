package dev.memento.codec;

import dev.memento.internal.schema.InPlace;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Big-endian with the sign bit flipped, so that unsigned byte order is numeric order. */
final class IntCodec extends InPlace<Integer> implements Codec<Integer> {
  private static final VarHandle NUMBER =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  @Override
  public int length(Integer value) {
    return Integer.BYTES;
  }

  @Override
  public void write(Integer value, byte[] target, int at) {
    NUMBER.set(target, at, value ^ Integer.MIN_VALUE);
  }

  @Override
  public Integer read(byte[] bytes, int from, int to) {
    if (to - from != Integer.BYTES) {
      throw new IllegalArgumentException("An int has 4 bytes, not " + (to - from));
    }
    return (int) NUMBER.get(bytes, from) ^ Integer.MIN_VALUE;
  }

  @Override
  public String schema() {
    return "int";
  }
}
