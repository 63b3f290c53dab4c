package dev.memento.codec;

import dev.memento.internal.schema.Cesu8;
import dev.memento.internal.schema.InPlace;

/** {@link Cesu8}, which keeps any string exactly and sorts as strings do. */
final class StringCodec extends InPlace<String> implements Codec<String> {
  @Override
  public int length(String value) {
    return Cesu8.length(value);
  }

  @Override
  public void write(String value, byte[] target, int at) {
    Cesu8.write(value, target, at);
  }

  @Override
  public String read(byte[] bytes, int from, int to) {
    return Cesu8.decode(bytes, from, to);
  }

  @Override
  public String schema() {
    return "string";
  }
}
