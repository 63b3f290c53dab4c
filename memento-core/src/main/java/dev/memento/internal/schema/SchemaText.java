package dev.memento.internal.schema;

import dev.memento.error.SchemaMismatchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The schema that a collection stores: one <i>part</i> for each of its codecs.
 *
 * <pre>
 * schema  = part | part " -&gt; " part      a map has its keys first
 * part    = record                        of keys, which cannot change; see {@link TypeParser}
 *         | "evolving " record            of values: all the components that they have had
 *         | text | '"' escaped text '"'   any other codec's schema
 * </pre>
 *
 * <p>Text is quoted if it could pass for anything else here. Backslashes then escape themselves,
 * quotes and {@code >}, so that no part holds an arrow.
 */
public final class SchemaText {
  private static final String ARROW = " -> ";
  private static final String EVOLVING = "evolving ";

  private SchemaText() {}

  /** Returns the part for a record codec's schema. */
  public static String ofRecord(String schema, boolean evolves) {
    return evolves ? EVOLVING + schema : schema;
  }

  /** Returns the part for any other codec's schema. */
  public static String ofOther(String schema) {
    boolean ambiguous = isRecord(schema) || schema.startsWith("\"") || schema.contains("->");
    return ambiguous ? '"' + schema.replaceAll("[\\\\\">]", "\\\\$0") + '"' : schema;
  }

  /** Returns a map's schema. */
  public static String pair(String keys, String values) {
    return keys + ARROW + values;
  }

  /**
   * Returns what a collection must store once it is opened with {@code wanted}, or nothing if the
   * two are of different codecs altogether.
   *
   * @throws SchemaMismatchException with only the difference, if a record has changed too much
   */
  public static Optional<String> merge(String stored, String wanted) {
    List<String> before = split(stored);
    List<String> now = split(wanted);
    if (before.size() != now.size()) {
      return Optional.empty();
    }
    List<String> merged = new ArrayList<>();
    for (int i = 0; i < before.size(); i++) {
      mergePart(before.get(i), now.get(i)).ifPresent(merged::add);
    }
    return merged.size() == before.size()
        ? Optional.of(String.join(ARROW, merged))
        : Optional.empty();
  }

  static List<String> split(String schema) {
    int arrow = schema.indexOf(ARROW);
    return arrow < 0
        ? List.of(schema)
        : List.of(schema.substring(0, arrow), schema.substring(arrow + ARROW.length()));
  }

  static boolean isRecord(String part) {
    return part.startsWith(Type.RecordOf.OPENING, recordStart(part));
  }

  static Type.RecordOf parseRecord(String part) {
    return TypeParser.parse(part.substring(recordStart(part)));
  }

  private static Optional<String> mergePart(String stored, String wanted) {
    if (stored.equals(wanted)) {
      return Optional.of(stored);
    } else if (!isRecord(stored) || !isRecord(wanted)) {
      return Optional.empty();
    }
    Type.RecordOf before;
    Type.RecordOf now;
    try {
      before = parseRecord(stored);
      now = parseRecord(wanted);
    } catch (IllegalArgumentException lookalike) {
      return Optional.empty(); // A structure may put any text in its kind.
    }
    if (stored.startsWith(EVOLVING) && wanted.startsWith(EVOLVING)) {
      return Optional.of(EVOLVING + Evolution.union(before, now));
    }
    Evolution.checkSame(before, now);
    return Optional.empty();
  }

  private static int recordStart(String part) {
    return part.startsWith(EVOLVING) ? EVOLVING.length() : 0;
  }
}
