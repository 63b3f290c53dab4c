package dev.memento.codec;

import dev.memento.internal.schema.InPlace;
import java.util.Arrays;

/** The identity. A whole array is not copied, since a pool copies on the way in and out. */
final class BytesCodec extends InPlace<byte[]> implements Codec<byte[]> {
  @Override
  public int length(byte[] value) {
    return value.length;
  }

  @Override
  public void write(byte[] value, byte[] target, int at) {
    System.arraycopy(value, 0, target, at, value.length);
  }

  @Override
  public byte[] read(byte[] bytes, int from, int to) {
    return Arrays.copyOfRange(bytes, from, to);
  }

  @Override
  public byte[] encode(byte[] value) {
    return value;
  }

  @Override
  public byte[] decode(byte[] bytes) {
    return bytes;
  }

  @Override
  public String schema() {
    return "bytes";
  }
}
