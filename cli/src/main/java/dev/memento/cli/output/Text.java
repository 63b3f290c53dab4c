package dev.memento.cli.output;

import java.util.Locale;
import java.util.function.IntPredicate;

/** Makes stored text fit for a terminal, and puts numbers into words. */
public final class Text {
  private static final String[] UNITS = {"KiB", "MiB", "GiB", "TiB"};

  private Text() {}

  /**
   * Returns whether a terminal or an editor could act on a character, or hide it: controls, format
   * characters such as bidi overrides, line separators, lone surrogates and unassigned ones.
   */
  static boolean isUnsafe(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SURROGATE,
          Character.PRIVATE_USE,
          Character.UNASSIGNED ->
          true;
      default -> false;
    };
  }

  /** Returns {@code text} with Java's Unicode escapes for the characters that match. */
  static String escape(String text, IntPredicate unsafe) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(
            codePoint -> {
              for (char c : Character.toChars(codePoint)) {
                safe.append(unsafe.test(codePoint) ? escape(c) : String.valueOf(c));
              }
            });
    return safe.toString();
  }

  static String escape(char c) {
    return "\\u" + Integer.toHexString(0x10000 | c).substring(1).toUpperCase(Locale.ROOT);
  }

  /** Returns a name in quotes that it cannot close, nor pass off its backslashes as escapes in. */
  public static String quote(String name) {
    return '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** Returns a size such as "1.5 MiB". */
  public static String size(long bytes) {
    if (bytes < 1024) {
      return bytes + " B";
    }
    int unit = Math.min((63 - Long.numberOfLeadingZeros(bytes)) / 10, UNITS.length);
    return String.format(Locale.ROOT, "%.1f %s", bytes / Math.pow(1024, unit), UNITS[unit - 1]);
  }

  /** Returns a number such as "1,000". */
  public static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** Returns a count such as "1 block" or "2 blocks". */
  public static String count(long count, String noun) {
    return number(count) + " " + noun + (count == 1 ? "" : "s");
  }
}
