package dev.memento.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes objects as lines of JSON, in UTF-8. What {@link Text} deems unsafe is escaped, and so is
 * each surrogate, which keeps an unpaired one.
 */
public final class Json {
  /** An object in the making. Its members keep their order. */
  public static final class Members {
    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    private Members() {}

    /** Adds a member, which may be any value that {@link Json#add} takes. */
    public Members with(String name, @Nullable Object value) {
      values.put(name, value);
      return this;
    }
  }

  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder().characterEscapes(new Escapes()).rootValueSeparator("").build();

  private final JsonGenerator out;

  /** Creates a writer, which holds lines back until it is flushed. */
  public Json(OutputStream stream) {
    try {
      out = FACTORY.createGenerator(new OutputStreamWriter(stream, UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns an object with no members. */
  public static Members object() {
    return new Members();
  }

  /**
   * Writes one line. Bytes become base64, and floating-point numbers that JSON lacks become
   * strings, as does any type that it has no form for. A map whose keys are not all strings becomes
   * an array of objects with a key and a value.
   */
  public void add(Members line) {
    try {
      write(line);
      out.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Passes the lines so far on to the stream. */
  public void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(@Nullable Object value) throws IOException {
    if (value == null) {
      out.writeNull();
    } else if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      out.writeNumber(((Number) value).longValue());
    } else if (value instanceof Double number) {
      out.writeNumber(number);
    } else if (value instanceof Float number) {
      out.writeNumber(number);
    } else if (value instanceof Boolean truth) {
      out.writeBoolean(truth);
    } else if (value instanceof byte[] bytes) {
      out.writeBinary(bytes);
    } else if (value instanceof Members object) {
      writeObject(object.values);
    } else if (value instanceof Map<?, ?> map) {
      writeMap(map);
    } else if (value instanceof Iterable<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item);
      }
      out.writeEndArray();
    } else {
      out.writeString(value.toString());
    }
  }

  private void writeMap(Map<?, ?> map) throws IOException {
    if (map.keySet().stream().allMatch(String.class::isInstance)) {
      writeObject(map);
    } else {
      write(
          map.entrySet().stream()
              .map(entry -> object().with("key", entry.getKey()).with("value", entry.getValue()))
              .toList());
    }
  }

  private void writeObject(Map<?, ?> members) throws IOException {
    out.writeStartObject();
    for (Map.Entry<?, ?> member : members.entrySet()) {
      out.writeFieldName(String.valueOf(member.getKey()));
      write(member.getValue());
    }
    out.writeEndObject();
  }

  private static final class Escapes extends CharacterEscapes {
    private static final long serialVersionUID = 1;
    private static final int DELETE = 0x7F;

    @Override
    public int[] getEscapeCodesForAscii() {
      int[] codes = standardAsciiEscapesForJSON();
      codes[DELETE] = ESCAPE_STANDARD;
      return codes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int c) {
      return Text.isUnsafe(c) ? new SerializedString(Text.escape((char) c)) : null;
    }
  }
}
