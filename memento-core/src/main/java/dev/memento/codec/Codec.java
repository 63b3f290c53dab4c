package dev.memento.codec;

import java.util.Objects;

/**
 * Turns values into bytes and back.
 *
 * <p>An encoding must be canonical: a pool takes two values as equal exactly when their encodings
 * are, in every run of the program. Both directions must be free of side effects and safe to call
 * from any thread. A codec never sees or returns null. If it throws, the call has no effect.
 *
 * <p>This is for implementing: any method that a later release adds will have a default.
 *
 * @param <T> the type of the values
 */
@SuppressWarnings("ClassInitializationDeadlock") // Nothing else can name those classes.
public interface Codec<T> {
  /** Eight bytes that sort as the numbers do. */
  Codec<Long> LONG = new LongCodec();

  /** Four bytes that sort as the numbers do. */
  Codec<Integer> INT = new IntCodec();

  /** Any string exactly, unpaired surrogates included, sorting as {@link String#compareTo} does. */
  Codec<String> STRING = new StringCodec();

  /** The bytes themselves. */
  Codec<byte[]> BYTES = new BytesCodec();

  /**
   * Returns the codec of a record class, which need not be public. A component may be a primitive
   * or its box, {@code String}, {@code byte[]}, {@code UUID}, {@code Instant}, {@code BigDecimal},
   * an enum, a record, or a {@code List}, {@code Set} or {@code Map} of those. Any may be null.
   * Collections come back unmodifiable.
   *
   * <p>Components and enum constants are matched by name, so the class may be moved, renamed or
   * reordered. In values, though not in keys or the elements of sets, it may also gain a component,
   * which reads as null or zero, or lose one. Any other change is a {@link
   * dev.memento.error.SchemaMismatchException}.
   *
   * @throws IllegalArgumentException if a component has another type, or if the record is neither
   *     public and exported nor in a package that is open to the module {@code dev.memento}
   */
  static <T extends Record> Codec<T> record(Class<T> type) {
    return RecordCodec.of(Objects.requireNonNull(type, "type"));
  }

  /** Returns the encoding of {@code value}, under 1 GiB. The pool neither changes nor keeps it. */
  byte[] encode(T value);

  /** Returns the value that {@code bytes} encode. The array is the codec's to keep. */
  T decode(byte[] bytes);

  /**
   * Names the format. A collection stores this and refuses a codec that gives another name, so
   * override it, and change it when the format changes.
   */
  default String schema() {
    return "custom";
  }
}
