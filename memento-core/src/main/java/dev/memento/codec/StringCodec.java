package dev.memento.codec;

import dev.memento.internal.schema.Cesu8;

/** {@link Cesu8}, which keeps any string exactly and sorts as strings do. */
final class StringCodec implements Codec<String> {
  @Override
  public byte[] encode(String value) {
    return Cesu8.encode(value);
  }

  @Override
  public String decode(byte[] bytes) {
    return Cesu8.decode(bytes, 0, bytes.length);
  }

  @Override
  public String schema() {
    return "string";
  }
}
