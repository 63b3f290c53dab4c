package dev.memento.transactions;

import dev.memento.codec.Codec;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A step's result if the caller gives no codec. A small one is packed into the step's record, so it
 * needs no room in the pool. Any other is encoded as a byte for the type, then the value.
 */
final class PlainResults implements Codec<Object> {
  static final PlainResults INSTANCE = new PlainResults();

  private record Form<T>(Class<T> type, Codec<T> codec) {
    byte[] encode(Object value) {
      return codec.encode(type.cast(value));
    }
  }

  // The lowest two bits of a packed result.
  private static final int BOOLEAN = 1;
  private static final int INTEGER = 2;
  private static final int LONG = 3;

  /** The order is the format. */
  private static final List<Form<?>> FORMS =
      List.of(
          new Form<>(Long.class, Codec.LONG),
          new Form<>(String.class, Codec.STRING),
          new Form<>(byte[].class, Codec.BYTES));

  private PlainResults() {}

  /** Returns a result as one word, or 0 if it is null or does not fit. */
  static long pack(@Nullable Object result) {
    if (result instanceof Boolean flag) {
      return (flag ? 1L : 0L) << 2 | BOOLEAN;
    } else if (result instanceof Integer number) {
      return (long) number << 2 | INTEGER;
    }
    return result instanceof Long number && (number << 2) >> 2 == number ? number << 2 | LONG : 0;
  }

  static @Nullable Object unpack(long packed) {
    long number = packed >> 2;
    return switch ((int) packed & 3) {
      case BOOLEAN -> Boolean.valueOf(number != 0);
      case INTEGER -> Integer.valueOf((int) number);
      case LONG -> Long.valueOf(number);
      default -> null;
    };
  }

  @Override
  public byte[] encode(Object value) {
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
    return FORMS.get(bytes[0]).codec.decode(Arrays.copyOfRange(bytes, 1, bytes.length));
  }

  @Override
  public String schema() {
    return "plain result";
  }
}
