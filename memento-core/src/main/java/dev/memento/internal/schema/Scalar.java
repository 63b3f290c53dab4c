package dev.memento.internal.schema;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The types that have no parts, each with its name in a schema and its encoding. */
@SuppressWarnings("ImmutableEnumChecker") // The defaults are boxes.
enum Scalar implements Type, Format {
  BOOLEAN("boolean", boolean.class, false),
  BYTE("byte", byte.class, (byte) 0),
  SHORT("short", short.class, (short) 0),
  CHAR("char", char.class, '\0'),
  INT("int", int.class, 0),
  LONG("long", long.class, 0L),
  FLOAT("float", float.class, 0f),
  DOUBLE("double", double.class, 0d),
  BOXED_BOOLEAN("Boolean", Boolean.class, null),
  BOXED_BYTE("Byte", Byte.class, null),
  BOXED_SHORT("Short", Short.class, null),
  BOXED_CHAR("Character", Character.class, null),
  BOXED_INT("Integer", Integer.class, null),
  BOXED_LONG("Long", Long.class, null),
  BOXED_FLOAT("Float", Float.class, null),
  BOXED_DOUBLE("Double", Double.class, null),
  STRING("String", String.class, null),
  BYTES("byte[]", byte[].class, null),
  UUID("UUID", java.util.UUID.class, null),
  INSTANT("Instant", Instant.class, null),
  DECIMAL("BigDecimal", BigDecimal.class, null),
  /** Any enum. Its encoding is that of a constant's name. */
  ENUM("enum", null, null);

  private final String text;
  private final @Nullable Class<?> type;
  private final @Nullable Object absent;

  Scalar(String text, @Nullable Class<?> type, @Nullable Object absent) {
    this.text = text;
    this.type = type;
    this.absent = absent;
  }

  static Optional<Scalar> of(Class<?> type) {
    return Stream.of(values()).filter(it -> it.type == type).findFirst();
  }

  static Optional<Scalar> named(String text) {
    return Stream.of(values()).filter(it -> it.text.equals(text)).findFirst();
  }

  @Override
  public @Nullable Object absent() {
    return absent;
  }

  /** Like a record's {@code equals}, it takes all NaNs for one, and 0.0 and -0.0 for two. */
  @Override
  public void write(Object value, Output out) {
    switch (this) {
      case BOOLEAN, BOXED_BOOLEAN -> out.integer((Boolean) value ? 1 : 0);
      case BYTE, BOXED_BYTE -> out.integer((Byte) value);
      case SHORT, BOXED_SHORT -> out.integer((Short) value);
      case CHAR, BOXED_CHAR -> out.integer((Character) value);
      case INT, BOXED_INT -> out.integer((Integer) value);
      case LONG, BOXED_LONG -> out.integer((Long) value);
      case FLOAT, BOXED_FLOAT -> out.integer(Float.floatToIntBits((Float) value));
      case DOUBLE, BOXED_DOUBLE -> out.integer(Double.doubleToLongBits((Double) value));
      case STRING, ENUM -> out.bytes(Cesu8.encode((String) value));
      case BYTES -> out.bytes((byte[]) value);
      case UUID -> {
        out.fixed(((java.util.UUID) value).getMostSignificantBits(), Long.BYTES);
        out.fixed(((java.util.UUID) value).getLeastSignificantBits(), Long.BYTES);
      }
      case INSTANT -> {
        Instant instant = (Instant) value;
        long seconds = instant.getEpochSecond();
        out.fixed(instant.getNano(), Integer.BYTES);
        out.integer(seconds);
      }
      case DECIMAL -> {
        out.fixed(((BigDecimal) value).scale(), Integer.BYTES);
        out.bytes(((BigDecimal) value).unscaledValue().toByteArray());
      }
    }
  }

  @Override
  public Object read(Input in) {
    return switch (this) {
      case BOOLEAN, BOXED_BOOLEAN -> in.integer(0, 1) == 1;
      case BYTE, BOXED_BYTE -> (byte) in.integer(Byte.MIN_VALUE, Byte.MAX_VALUE);
      case SHORT, BOXED_SHORT -> (short) in.integer(Short.MIN_VALUE, Short.MAX_VALUE);
      case CHAR, BOXED_CHAR -> (char) in.integer(Character.MIN_VALUE, Character.MAX_VALUE);
      case INT, BOXED_INT -> (int) in.integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
      case LONG, BOXED_LONG -> in.integer(Long.MIN_VALUE, Long.MAX_VALUE);
      case FLOAT, BOXED_FLOAT -> readFloat(in);
      case DOUBLE, BOXED_DOUBLE -> readDouble(in);
      case STRING, ENUM -> in.string();
      case BYTES -> in.bytes();
      case UUID -> new java.util.UUID(in.fixed(Long.BYTES), in.fixed(Long.BYTES));
      case INSTANT -> readInstant(in);
      case DECIMAL -> readDecimal(in);
    };
  }

  @Override
  public String toString() {
    return text;
  }

  private static float readFloat(Input in) {
    int bits = (int) in.integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
    float value = Float.intBitsToFloat(bits);
    in.require(Float.floatToIntBits(value) == bits, "a NaN is not the canonical one");
    return value;
  }

  private static double readDouble(Input in) {
    long bits = in.integer(Long.MIN_VALUE, Long.MAX_VALUE);
    double value = Double.longBitsToDouble(bits);
    in.require(Double.doubleToLongBits(value) == bits, "a NaN is not the canonical one");
    return value;
  }

  private static Instant readInstant(Input in) {
    long nanos = in.fixed(Integer.BYTES);
    in.require(nanos < 1_000_000_000, "an instant has too many nanoseconds");
    return Instant.ofEpochSecond(
        in.integer(Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond()), nanos);
  }

  private static BigDecimal readDecimal(Input in) {
    int scale = (int) in.fixed(Integer.BYTES);
    int length = in.remaining();
    in.require(length > 0, "it is cut off");
    try {
      BigInteger unscaled = new BigInteger(in.bytes());
      in.require(unscaled.bitLength() / Byte.SIZE + 1 == length, "a number is padded");
      return new BigDecimal(unscaled, scale);
    } catch (ArithmeticException overflow) {
      throw in.malformed("a number is out of range");
    }
  }
}
