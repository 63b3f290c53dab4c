package dev.memento.lowlevel;

import dev.memento.codec.Codec;
import dev.memento.internal.schema.Binding;
import dev.memento.internal.schema.SchemaText;
import java.util.Objects;

/**
 * What a named structure is. It is stored with the name and must match whenever that is opened,
 * except that a record may evolve where it is given as the {@linkplain #ofValues values}. Its
 * components are what the file stores, so it will gain no others.
 *
 * @param algorithm the name of the algorithm that owns the blocks
 * @param version the version of that algorithm's blocks and records
 * @param schema describes what is stored; the factories make it from {@linkplain Codec#schema
 *     codecs}
 */
public record Kind(String algorithm, int version, String schema) {
  /** Rejects nulls. */
  public Kind {
    Objects.requireNonNull(algorithm, "algorithm");
    Objects.requireNonNull(schema, "schema");
  }

  /**
   * Returns the kind of a structure that holds values. If they are {@linkplain Codec#record
   * records}, their class may gain and lose components; so to compare a stored one, decode it and
   * encode it again.
   */
  public static Kind ofValues(String algorithm, int version, Codec<?> values) {
    return new Kind(algorithm, version, describe(values, true));
  }

  /** Returns the kind of a structure that finds or orders what it holds by its encoding. */
  public static Kind ofKeys(String algorithm, int version, Codec<?> keys) {
    return new Kind(algorithm, version, describe(keys, false));
  }

  /** Returns the kind of a structure that has both {@link #ofKeys keys} and values. */
  public static Kind ofEntries(String algorithm, int version, Codec<?> keys, Codec<?> values) {
    return new Kind(
        algorithm, version, SchemaText.pair(describe(keys, false), describe(values, true)));
  }

  @Override
  public String toString() {
    return algorithm + " (version " + version + ") of " + schema;
  }

  private static String describe(Codec<?> codec, boolean evolves) {
    String schema = Objects.requireNonNull(codec.schema(), "the codec's schema");
    return codec instanceof Binding<?>
        ? SchemaText.ofRecord(schema, evolves)
        : SchemaText.ofOther(schema);
  }
}
