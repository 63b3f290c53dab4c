package dev.memento.internal.schema;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An encoding that is being written. See {@link Format} for its layout. */
final class Output {
  /** Where an entry of a set or map lies: its key's frame, and then its value's if it has one. */
  record Span(int start, int keyEnd, int end) {}

  private static final int MAX_LENGTH = (1 << 30) - 1;

  private byte[] bytes = new byte[64];
  private int length;
  private int depth;

  static void checkLength(long length) {
    if (length > MAX_LENGTH) {
      throw new IllegalArgumentException("A value must be under 1 GiB, not " + length + " bytes");
    }
  }

  int length() {
    return length;
  }

  byte[] toByteArray() {
    return Arrays.copyOf(bytes, length);
  }

  /** Writes the low {@code count} bytes of a number, the highest first. */
  void fixed(long number, int count) {
    int at = extend(count);
    for (int shift = Byte.SIZE * (count - 1); shift >= 0; shift -= Byte.SIZE) {
      bytes[at++] = (byte) (number >> shift);
    }
  }

  /** Writes a number in as few bytes of two's complement as it needs; zero needs none. */
  void integer(long number) {
    fixed(number, widthOf(number));
  }

  void bytes(byte[] more) {
    int at = extend(more.length);
    System.arraycopy(more, 0, bytes, at, more.length);
  }

  /** Writes a value in a frame. Most are short, so it leaves one byte for the length at first. */
  void frame(Format format, @Nullable Object value) {
    int head = extend(1);
    if (value == null) {
      bytes[head] = 0;
      return;
    }
    if (++depth > Format.MAX_DEPTH) {
      throw new IllegalArgumentException(
          "A value may nest " + Format.MAX_DEPTH + " deep; this one is deeper or contains itself");
    }
    format.write(value, this);
    depth--;
    int size = length - head - 1;
    int prefix = size + 1;
    if (prefix >= 0x80) {
      int more = (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(prefix)) / 7;
      extend(more);
      System.arraycopy(bytes, head + 1, bytes, head + 1 + more, size);
      for (; prefix >= 0x80; prefix >>>= 7) {
        bytes[head++] = (byte) (prefix | 0x80);
      }
    }
    bytes[head] = (byte) prefix;
  }

  /**
   * Puts the entries that were written last, which must be adjacent, in the order of their keys.
   */
  void sort(List<Span> entries) {
    if (entries.size() < 2) {
      return;
    }
    int start = entries.get(0).start;
    Comparator<Span> byKey =
        (a, b) -> Arrays.compareUnsigned(bytes, a.start, a.keyEnd, bytes, b.start, b.keyEnd);
    entries.sort(byKey);
    byte[] sorted = new byte[length - start];
    int at = 0;
    for (int i = 0; i < entries.size(); i++) {
      Span entry = entries.get(i);
      if (i > 0 && byKey.compare(entries.get(i - 1), entry) == 0) {
        throw new IllegalArgumentException(
            "Two keys of a map, or elements of a set, have the same contents");
      }
      System.arraycopy(bytes, entry.start, sorted, at, entry.end - entry.start);
      at += entry.end - entry.start;
    }
    System.arraycopy(sorted, 0, bytes, start, sorted.length);
  }

  /** Returns how many bytes {@link #integer} writes. */
  static int widthOf(long number) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(number ^ (number >> 63));
    return number == 0 ? 0 : bits / Byte.SIZE + 1;
  }

  /** Adds room at the end, and returns where that begins. */
  private int extend(int count) {
    int start = length;
    if (count > bytes.length - start) {
      long needed = (long) start + count;
      checkLength(needed);
      bytes = Arrays.copyOf(bytes, (int) Math.min(Math.max(needed + 64, 2L * start), MAX_LENGTH));
    }
    length += count;
    return start;
  }
}
