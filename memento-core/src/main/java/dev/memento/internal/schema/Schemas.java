package dev.memento.internal.schema;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A collection's stored schema, which decodes its keys and values with none of the user's classes.
 * Thread-safe.
 *
 * <table>
 *   <caption>What values decode to. Maps and lists are unmodifiable, and may hold null.</caption>
 *   <tr><td>a record<td>a {@code Map} from each name, in order, that the collection has seen
 *   <tr><td>a map<td>a {@code Map} to iterate over; its keys are of any of these types
 *   <tr><td>a list, a set<td>a {@code List}
 *   <tr><td>an enum<td>the constant's name
 *   <tr><td>a primitive<td>its box
 *   <tr><td>{@code String}, {@code byte[]}, {@code UUID}, {@code Instant}, {@code BigDecimal}
 *       <td>itself. A decimal may have any scale, so avoid {@code toPlainString}.
 * </table>
 *
 * <p>Whatever the text and the bytes, memory is linear in their length, values nest at most 256
 * deep, and the only exception is {@link IllegalArgumentException}.
 */
public final class Schemas {
  /** The schema of one codec. */
  public static final class Part {
    private final String text;
    private final @Nullable Function<byte[], Object> decoder;

    private Part(String text) {
      this.text = text;
      decoder = SchemaText.isRecord(text) ? ofRecord(text) : ofBuiltIn(text);
    }

    /** Returns whether it is a codec of the user's own, whose bytes cannot be decoded here. */
    public boolean isCustom() {
      return decoder == null;
    }

    /**
     * Returns the value in {@code bytes}; for a custom codec, the bytes themselves.
     *
     * @throws IllegalArgumentException if they are no encoding in this schema
     */
    public Object decode(byte[] bytes) {
      return decoder == null ? bytes : decoder.apply(bytes);
    }

    /** Returns the stored text. */
    @Override
    public String toString() {
      return text;
    }
  }

  private final List<Part> parts;

  private Schemas(List<Part> parts) {
    this.parts = parts;
  }

  /**
   * Reads the schema of a collection's {@code Kind}.
   *
   * @throws IllegalArgumentException if it begins as a record's does, and is not one
   */
  public static Schemas parse(String text) {
    return new Schemas(SchemaText.split(text).stream().map(Part::new).toList());
  }

  /** Returns the schema of a map's keys, or nothing for any other collection. */
  public Optional<Part> keys() {
    return parts.size() == 1 ? Optional.empty() : Optional.of(parts.get(0));
  }

  /** Returns the schema of a map's values, or of any other collection's elements. */
  public Part values() {
    return parts.get(parts.size() - 1);
  }

  private static Function<byte[], Object> ofRecord(String text) {
    Reader reader = PlainReader.of(SchemaText.parseRecord(text));
    return bytes -> reader.read(new Input(bytes));
  }

  private static @Nullable Function<byte[], Object> ofBuiltIn(String text) {
    return switch (text) {
      case "long" -> bytes -> number(bytes, Long.BYTES) ^ Long.MIN_VALUE;
      case "int" -> bytes -> (int) number(bytes, Integer.BYTES) ^ Integer.MIN_VALUE;
      case "string" -> bytes -> Cesu8.decode(bytes, 0, bytes.length);
      case "bytes" -> bytes -> bytes;
      default -> null;
    };
  }

  private static long number(byte[] bytes, int length) {
    if (bytes.length != length) {
      throw new IllegalArgumentException(
          "The number should have " + length + " bytes, not " + bytes.length);
    }
    return new Input(bytes).fixed(length);
  }
}
