package dev.memento.transactions;

import dev.memento.codec.Codec;
import java.util.Arrays;
import java.util.List;

/** The codec of a step's result if the caller gives none: a byte for the type, then the value. */
final class PlainResults implements Codec<Object> {
  static final PlainResults INSTANCE = new PlainResults();

  private record Form<T>(Class<T> type, Codec<T> codec) {
    byte[] encode(Object value) {
      return codec.encode(type.cast(value));
    }
  }

  private static final byte FALSE = -1;
  private static final byte TRUE = -2;

  /** The order is the format. */
  private static final List<Form<?>> FORMS =
      List.of(
          new Form<>(Long.class, Codec.LONG),
          new Form<>(Integer.class, Codec.INT),
          new Form<>(String.class, Codec.STRING),
          new Form<>(byte[].class, Codec.BYTES));

  private PlainResults() {}

  @Override
  public byte[] encode(Object value) {
    if (value instanceof Boolean flag) {
      return new byte[] {flag ? TRUE : FALSE};
    }
    for (int i = 0; i < FORMS.size(); i++) {
      if (FORMS.get(i).type.isInstance(value)) {
        byte[] encoded = FORMS.get(i).encode(value);
        byte[] bytes = new byte[1 + encoded.length];
        bytes[0] = (byte) i;
        System.arraycopy(encoded, 0, bytes, 1, encoded.length);
        return bytes;
      }
    }
    throw new IllegalArgumentException(
        "A step records its result, and a %s needs a codec for that: use call(codec, body, m)"
            .formatted(value.getClass().getName()));
  }

  @Override
  public Object decode(byte[] bytes) {
    return bytes[0] < 0
        ? (Object) (bytes[0] == TRUE)
        : FORMS.get(bytes[0]).codec.decode(Arrays.copyOfRange(bytes, 1, bytes.length));
  }

  @Override
  public String schema() {
    return "plain result";
  }
}
