package dev.memento.internal.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/**
 * CESU-8: UTF-8 applied to each {@code char} on its own. Plain UTF-8 would lose unpaired
 * surrogates, and would sort supplementary characters differently from {@link String#compareTo}.
 */
public final class Cesu8 {
  private Cesu8() {}

  /** Returns the bytes of a string. */
  public static byte[] encode(String value) {
    int length = length(value);
    if (length == value.length()) {
      return value.getBytes(ISO_8859_1);
    }
    byte[] bytes = new byte[length];
    write(value, bytes, 0);
    return bytes;
  }

  /** Returns how many bytes a string has. */
  public static int length(String value) {
    long length = 0;
    for (int i = 0; i < value.length(); i++) {
      length += width(value.charAt(i));
    }
    Output.checkLength(length);
    return (int) length;
  }

  /** Writes the bytes of a string, for which there is room. */
  public static void write(String value, byte[] bytes, int start) {
    int at = start;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      int trailing = width(c) - 1;
      int lead = trailing == 0 ? 0 : trailing == 1 ? 0xC0 : 0xE0;
      bytes[at++] = (byte) (lead | (c >> (6 * trailing)));
      while (--trailing >= 0) {
        bytes[at++] = (byte) (0x80 | ((c >> (6 * trailing)) & 0x3F));
      }
    }
  }

  /**
   * Returns the string in a range of bytes.
   *
   * @throws IllegalArgumentException if no string has that encoding
   */
  public static String decode(byte[] bytes, int from, int to) {
    if (isAscii(bytes, from, to)) {
      return new String(bytes, from, to - from, ISO_8859_1);
    }
    char[] chars = new char[to - from];
    int count = 0;
    for (int at = from; at < to; ) {
      int start = at;
      int c = bytes[at++] & 0xFF;
      if (c >= 0x80) {
        int width = c < 0xE0 ? 2 : 3;
        require(c >= 0xC0 && c < 0xF0 && start + width <= to, start);
        c &= 0x7F >> width;
        while (at < start + width) {
          require((bytes[at] & 0xC0) == 0x80, start);
          c = (c << 6) | (bytes[at++] & 0x3F);
        }
        require(width((char) c) == width, start);
      }
      chars[count++] = (char) c;
    }
    return new String(chars, 0, count);
  }

  private static boolean isAscii(byte[] bytes, int from, int to) {
    int all = 0;
    for (int at = from; at < to; at++) {
      all |= bytes[at];
    }
    return all >= 0;
  }

  private static int width(char c) {
    return c < 0x80 ? 1 : c < 0x800 ? 2 : 3;
  }

  private static void require(boolean wellFormed, int offset) {
    if (!wellFormed) {
      throw new IllegalArgumentException("Not an encoded string: bad sequence at byte " + offset);
    }
  }
}
