package dev.memento.internal.schema;

import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Reads the text of a record's {@link Type}, which may be damaged. It accepts only what {@code
 * toString} gives.
 *
 * <pre>
 * record  = "record{" [ name ": " type { ", " name ": " type } ] "}"
 * type    = scalar | record | "^" levels
 *         | "List&lt;" type "&gt;" | "Set&lt;" type "&gt;" | "Map&lt;" type ", " type "&gt;"
 * </pre>
 */
final class TypeParser {
  private final String text;
  private int at;

  private TypeParser(String text) {
    this.text = text;
  }

  /** Returns the record that {@code text} describes, or throws IllegalArgumentException. */
  static Type.RecordOf parse(String text) {
    TypeParser parser = new TypeParser(text);
    parser.expect(Type.RecordOf.OPENING);
    Type.RecordOf type = parser.record(0, 0);
    parser.require(parser.at == text.length(), "the end");
    return type;
  }

  /** All beyond ASCII is allowed, since what Java allows there depends on its version. */
  static boolean isNamePart(int c) {
    return c >= 0x80 || c == '_' || c == '$' || Character.isLetterOrDigit(c);
  }

  /** Reads a type within {@code depth} others, of which it may refer to {@code records}. */
  private Type type(int depth, int records) {
    require(depth <= Type.MAX_DEPTH, "no type nested more than " + Type.MAX_DEPTH + " deep");
    if (accept(Type.RecordOf.OPENING)) {
      return record(depth, records);
    } else if (accept("List<")) {
      return new Type.ListOf(argument(depth, records, ">"));
    } else if (accept("Set<")) {
      return new Type.SetOf(argument(depth, 0, ">"));
    } else if (accept("Map<")) {
      return new Type.MapOf(argument(depth, 0, ", "), argument(depth, records, ">"));
    } else if (accept("^")) {
      return enclosing(records);
    }
    String name = name() + (accept("[]") ? "[]" : "");
    return Scalar.named(name).orElseThrow(() -> expected("a known type to end"));
  }

  private Type argument(int depth, int records, String closing) {
    Type type = type(depth + 1, records);
    expect(closing);
    return type;
  }

  private Type.RecordOf record(int depth, int records) {
    SortedMap<String, Type> components = new TreeMap<>();
    while (!accept("}")) {
      require(components.isEmpty() || accept(", "), "\", \" or \"}\"");
      String name = name();
      require(components.isEmpty() || components.lastKey().compareTo(name) < 0, "names in order");
      expect(": ");
      components.put(name, type(depth + 1, records + 1));
    }
    return new Type.RecordOf(components);
  }

  private Type enclosing(int records) {
    String digits = name();
    for (int levels = 0; levels < records; levels++) {
      if (digits.equals(Integer.toString(levels))) {
        return new Type.Enclosing(levels);
      }
    }
    throw expected("the number of an enclosing record to end");
  }

  private String name() {
    int start = at;
    while (at < text.length() && isNamePart(text.charAt(at))) {
      at++;
    }
    require(at > start, "a name");
    return text.substring(start, at);
  }

  private boolean accept(String token) {
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private void expect(String token) {
    require(accept(token), '"' + token + '"');
  }

  private void require(boolean found, String what) {
    if (!found) {
      throw expected(what);
    }
  }

  private IllegalArgumentException expected(String what) {
    return new IllegalArgumentException(
        "Not a record's schema: expected " + what + " at character " + at);
  }
}
