package dev.memento.stress.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.memento.codec.Codec;
import dev.memento.error.SchemaMismatchException;
import dev.memento.internal.schema.Schemas;
import dev.memento.lowlevel.Kind;
import dev.memento.stress.harness.Verify;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/**
 * Splices bytes into an encoding or a stored schema. The readers must refuse the result, or else it
 * must be the one encoding of what they read.
 */
final class CodecTarget {
  private record Tree(String label, List<Tree> branches) {}

  @SuppressWarnings("ArrayRecordComponent") // Only its encodings are compared.
  private record Sample(
      long number,
      char letter,
      double real,
      Boolean flag,
      byte[] bytes,
      UUID id,
      Instant time,
      BigDecimal price,
      DayOfWeek day,
      Set<Integer> set,
      Map<String, List<Float>> map,
      Tree tree) {}

  private static final Codec<Sample> CODEC = Codec.record(Sample.class);
  private static final String SCHEMA = Kind.ofValues("any", 1, CODEC).schema();
  private static final Schemas.Part PLAIN = Schemas.parse(SCHEMA).values();
  private static final String TEXT = "a\0\u00e9\u20ac\ud83d\ude00\ud800";
  private static final byte[] ENCODED =
      CODEC.encode(
          new Sample(
              -300,
              'x',
              0.1,
              true,
              new byte[] {1, 2},
              new UUID(3, 4),
              Instant.ofEpochSecond(5, 6),
              new BigDecimal("7.80"),
              DayOfWeek.MONDAY,
              Set.of(1, 1000),
              Map.of("a", List.of(1f), TEXT, List.of()),
              new Tree("trunk", List.of(new Tree("twig", List.of())))));

  private CodecTarget() {}

  static Outcome run(Choices choices) {
    try {
      switch (choices.below(3)) {
        case 0 -> {
          byte[] bytes = splice(Codec.STRING.encode(TEXT), choices);
          checkCanonical(Codec.STRING, Codec.STRING.decode(bytes), bytes);
        }
        case 1 -> readRecord(splice(ENCODED, choices));
        default -> {
          String schema = new String(splice(SCHEMA.getBytes(ISO_8859_1), choices), ISO_8859_1);
          Schemas.parse(schema).values().decode(splice(ENCODED, choices));
        }
      }
      return Outcome.READ;
    } catch (IllegalArgumentException | SchemaMismatchException refusal) {
      return Outcome.REFUSED;
    }
  }

  /** Only the stored schema tells a damaged tag from a dropped component's, so both must agree. */
  private static void readRecord(byte[] bytes) {
    Sample sample = CODEC.decode(bytes);
    PLAIN.decode(bytes);
    checkCanonical(CODEC, sample, bytes);
  }

  private static <T> void checkCanonical(Codec<T> codec, T value, byte[] bytes) {
    Verify.that(Arrays.equals(codec.encode(value), bytes), "A second encoding was read", value);
  }

  private static byte[] splice(byte[] original, Choices choices) {
    int from = choices.below(original.length);
    int to = Math.min(original.length, from + choices.below(8));
    byte[] piece = choices.take(choices.below(2) == 0 ? to - from : Integer.MAX_VALUE);
    byte[] spliced = Arrays.copyOf(original, original.length - (to - from) + piece.length);
    System.arraycopy(piece, 0, spliced, from, piece.length);
    System.arraycopy(original, to, spliced, from + piece.length, original.length - to);
    return spliced;
  }
}
