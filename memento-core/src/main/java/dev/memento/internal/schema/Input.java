package dev.memento.internal.schema;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An encoding that is being read, which may be damaged. No length in it is believed beyond the
 * bytes that are there, so time and memory are linear in those. See {@link Format} for the layout.
 */
final class Input {
  private static final int NULL = -1;

  private final byte[] bytes;
  private int at;

  /** The end of the innermost frame. */
  private int end;

  private int depth;

  Input(byte[] bytes) {
    this.bytes = bytes;
    end = bytes.length;
  }

  int remaining() {
    return end - at;
  }

  /** Reads {@code count} bytes as an unsigned number, the highest first. */
  long fixed(int count) {
    require(count <= remaining(), "it is cut off");
    long number = 0;
    for (int i = 0; i < count; i++) {
      number = number << Byte.SIZE | (bytes[at++] & 0xFF);
    }
    return number;
  }

  /** Reads the rest of the frame as a number from {@code min} to {@code max}. */
  long integer(long min, long max) {
    int width = remaining();
    require(width <= Long.BYTES, "a number is too long");
    int unused = Long.SIZE - Byte.SIZE * width;
    long number = fixed(width) << unused >> unused;
    require(Output.widthOf(number) == width, "a number is padded");
    require(min <= number && number <= max, "a number is out of range");
    return number;
  }

  /** Reads the rest of the frame. */
  byte[] bytes() {
    byte[] rest = Arrays.copyOfRange(bytes, at, end);
    at = end;
    return rest;
  }

  /** Reads the rest of the frame as a string. */
  String string() {
    String rest = Cesu8.decode(bytes, at, end);
    at = end;
    return rest;
  }

  /** Reads a frame, all of which {@code reader} must use. */
  @Nullable Object frame(Reader reader) {
    int length = length();
    if (length == NULL) {
      return null;
    }
    require(++depth <= Format.MAX_DEPTH, "it is nested too deep");
    int outer = end;
    end = at + length;
    Object value = reader.read(this);
    require(at == end, "a value is too long");
    end = outer;
    depth--;
    return value;
  }

  /** Reads the tag of a record's next component, which must be above {@code previous}. */
  int tag(int previous) {
    int tag = (int) fixed(Format.TAG_LENGTH);
    require(tag > previous, "components are out of order");
    return tag;
  }

  /** Reads the frame of a component, which is never written with its default. */
  Object component(Reader reader, @Nullable Object absent) {
    Object value = frame(reader);
    if (value == null || value.equals(absent)) {
      throw malformed("a default is written out");
    }
    return value;
  }

  void skipFrame() {
    int length = length();
    require(length != NULL, "a default is written out");
    at += length;
  }

  /** Reads the rest of the frame as a list. */
  List<@Nullable Object> elements(Reader element) {
    List<@Nullable Object> elements = new ArrayList<>();
    while (at < end) {
      elements.add(frame(element));
    }
    return elements;
  }

  /** Reads the rest of the frame as a map or, without {@code value}, as a set. */
  void entries(
      Reader key, @Nullable Reader value, BiConsumer<@Nullable Object, @Nullable Object> sink) {
    int lastStart = 0;
    int lastEnd = 0;
    while (at < end) {
      int start = at;
      Object next = frame(key);
      require(
          Arrays.compareUnsigned(bytes, lastStart, lastEnd, bytes, start, at) < 0,
          "keys are out of order");
      lastStart = start;
      lastEnd = at;
      sink.accept(next, value == null ? null : frame(value));
    }
  }

  void require(boolean wellFormed, String problem) {
    if (!wellFormed) {
      throw malformed(problem);
    }
  }

  IllegalArgumentException malformed(String problem) {
    return new IllegalArgumentException("Not an encoded record: " + problem + ", at byte " + at);
  }

  private int length() {
    long prefix = 0;
    for (int shift = 0; ; shift += 7) {
      long next = fixed(1);
      require(shift < Integer.SIZE && (next != 0 || shift == 0), "a length is malformed");
      prefix |= (next & 0x7F) << shift;
      if (next < 0x80) {
        require(prefix - 1 <= remaining(), "it is cut off");
        return (int) (prefix - 1);
      }
    }
  }
}
