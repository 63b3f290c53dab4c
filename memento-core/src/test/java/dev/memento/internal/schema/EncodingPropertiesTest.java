package dev.memento.internal.schema;

import static dev.memento.internal.schema.Samples.plain;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.management.ThreadMXBean;
import dev.memento.codec.Codec;
import dev.memento.error.SchemaMismatchException;
import dev.memento.internal.schema.Samples.Everything;
import dev.memento.lowlevel.Kind;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** Round trips, canonical form, and what the readers make of damaged bytes and texts. */
@StatisticsReport(StatisticsReport.StatisticsReportMode.OFF)
class EncodingPropertiesTest {
  private static final Codec<Everything> CODEC = Codec.record(Everything.class);
  private static final Schemas.Part PLAIN = valuesOf(CODEC);
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @Property(seed = "1", tries = 300)
  void aValueComesBackExactlyWithItsClassAndWithout(@ForAll long seed) {
    Everything value = new Samples(seed, 0).record(Everything.class);
    byte[] bytes = CODEC.encode(value);
    assertThat(plain(CODEC.decode(bytes))).isEqualTo(plain(value));
    assertThat(plain(PLAIN.decode(bytes))).isEqualTo(plain(value));
  }

  @Property(seed = "2", tries = 300)
  void equalValuesHaveOneEncoding(@ForAll long seed) {
    assertThat(CODEC.encode(new Samples(seed, 1).record(Everything.class)))
        .isEqualTo(CODEC.encode(new Samples(seed, 2).record(Everything.class)));
  }

  @Property(seed = "3", tries = 3000)
  void damagedBytesAreRefusedOrAreTheEncodingOfWhatTheyReadAs(@ForAll long seed) {
    byte[] bytes = damage(CODEC.encode(new Samples(seed, 0).record(Everything.class)), seed);
    Optional<Object> withoutClass = attempt(() -> PLAIN.decode(bytes));
    Optional<Everything> withClass = attempt(() -> decodeUnlessConstantIsUnknown(bytes));
    boolean read = withoutClass.isPresent() && withClass.isPresent();
    if (read) { // With the class alone, a damaged tag is a dropped component's.
      assertThat(CODEC.encode(withClass.get())).isEqualTo(bytes);
      assertThat(plain(withoutClass.get())).isEqualTo(plain(withClass.get()));
    }
    Statistics.collect(read);
    Statistics.coverage(
        seen -> {
          seen.check(true).count(n -> n > 100);
          seen.check(false).count(n -> n > 100);
        });
  }

  @Property(seed = "4", tries = 500)
  void arbitraryBytesInAnyComponentAreRefusedOrCanonical(@ForAll byte[] content) {
    for (String name : TypeParser.parse(CODEC.schema()).components().keySet()) {
      byte[] bytes = component(name, content);
      if (attempt(() -> PLAIN.decode(bytes)).isPresent()) {
        attempt(() -> decodeUnlessConstantIsUnknown(bytes))
            .ifPresent(value -> assertThat(CODEC.encode(value)).isEqualTo(bytes));
      }
    }
  }

  @Property(seed = "5", tries = 2000)
  void aTextIsRefusedOrIsExactlyThatOfItsType(@ForAll("texts") String text, @ForAll byte[] bytes) {
    Optional<Type.RecordOf> type = attempt(() -> TypeParser.parse(text));
    type.ifPresent(it -> assertThat(it).hasToString(text));
    attempt(() -> Schemas.parse(text)).ifPresent(it -> attempt(() -> it.values().decode(bytes)));
    Statistics.collect(type.isPresent());
    Statistics.coverage(
        seen -> {
          seen.check(true).count(n -> n > 20);
          seen.check(false).count(n -> n > 100);
        });
  }

  @Property(seed = "6", tries = 500)
  void noCustomSchemaPassesForARecordsOrForAnotherPair(
      @ForAll("pieces") String keys, @ForAll("pieces") String values) {
    Schemas schemas =
        Schemas.parse(Kind.ofEntries("map", 1, custom(keys), custom(values)).schema());
    assertThat(List.of(schemas.keys().orElseThrow(), schemas.values()))
        .allMatch(Schemas.Part::isCustom)
        .map(part -> unquote(part.toString()))
        .containsExactly(keys, values);
    assertThat(Schemas.parse(Kind.ofValues("queue", 1, custom(keys)).schema()).keys()).isEmpty();
  }

  @Property(seed = "7", tries = 100)
  void theBuiltInCodecsAreReadWithoutThem(@ForAll long n, @ForAll String s, @ForAll byte[] bytes) {
    Schemas map = Schemas.parse(Kind.ofEntries("map", 1, Codec.STRING, Codec.LONG).schema());
    assertThat(map.keys().orElseThrow().decode(Codec.STRING.encode(s))).isEqualTo(s);
    assertThat(map.values().decode(Codec.LONG.encode(n))).isEqualTo(n);
    assertThat(valuesOf(Codec.INT).decode(Codec.INT.encode((int) n))).isEqualTo((int) n);
    assertThat(valuesOf(Codec.BYTES).decode(bytes)).isEqualTo(bytes);
    assertThat(attempt(() -> map.values().decode(bytes)).isPresent()).isEqualTo(bytes.length == 8);
  }

  @Example
  void eachWayToSpellAValueOtherwiseIsRefused() {
    String[][] cases = {
      {"long", "01", "default"},
      {"String", "00", "default"},
      {"long", "030001", "padded"},
      {"long", "0200", "padded"},
      {"long", "0a010000000000000000", "too long"},
      {"long", "820001", "length is malformed"},
      {"boolean", "0202", "out of range"},
      {"char", "02ff", "out of range"},
      {"float", "057fc00001", "NaN"},
      {"double", "02ff", "NaN"},
      {"Instant", "053b9aca00", "nanoseconds"},
      {"Instant", "0d000000007fffffffffffffff", "out of range"},
      {"BigDecimal", "07000000000001", "padded"},
      {"BigDecimal", "0500000000", "cut off"},
      {"UUID", "12" + "00".repeat(17), "too long"},
      {"String", "03c080", "bad sequence"},
      {"Set<Long>", "0502020201", "out of order"},
      {"Set<Long>", "0502010201", "out of order"},
      {"Map<Long, Long>", "030201", "cut off"},
      {"long", "0201" + "8668a2" + "0201", "out of order"},
      {"long", "0201" + "ffffff" + "0201", "not in the schema"},
      {"byte[]", "ffffffff03", "cut off"},
      {"byte[]", "ffffffffffffffffff01", "length is malformed"},
    };
    for (String[] bad : cases) {
      Schemas.Part part = Schemas.parse("record{cents: " + bad[0] + "}").values();
      assertThatIllegalArgumentException()
          .as(Arrays.toString(bad))
          .isThrownBy(() -> part.decode(HexFormat.of().parseHex("8668a2" + bad[1])))
          .withMessageContaining(bad[2]);
    }
  }

  @Example
  void endlessNestingIsRefusedBeforeTheStackRunsOut() {
    record Link(Link next) {}
    byte[] bytes = {};
    for (int i = 0; i < 5_000; i++) {
      bytes = component("next", bytes);
    }
    byte[] nested = bytes;
    Codec<Link> codec = Codec.record(Link.class);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> codec.decode(nested))
        .withMessageContaining("too deep");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> valuesOf(codec).decode(nested))
        .withMessageContaining("too deep");
    for (String opening : List.of("record{a: ", "List<", "Set<", "Map<")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Schemas.parse("record{a: " + opening.repeat(100_000)))
          .withMessageContaining("64 deep");
    }
  }

  @Example
  void aWideSchemaDoesNotMultiplyTheMemoryThatBytesTake() {
    String wide =
        IntStream.range(1000, 2000)
            .mapToObj(i -> "c" + i + ": long")
            .collect(Collectors.joining(", ", "record{all: List<record{", "}>}"));
    Schemas.Part part = Schemas.parse(wide).values();
    byte[] blanks = new byte[10_000];
    Arrays.fill(blanks, (byte) 1);
    byte[] bytes = component("all", blanks);

    Map<?, ?> value = (Map<?, ?>) attempt(() -> part.decode(bytes)).orElseThrow();

    List<?> all = (List<?>) value.get("all");
    assertThat(all).hasSize(10_000);
    assertThat((Map<?, ?>) all.get(0)).hasSize(1000);
  }

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> damaged =
        Arbitraries.longs()
            .map(seed -> damage(Codec.STRING.encode(CODEC.schema()), seed))
            .map(bytes -> new String(bytes, ISO_8859_1));
    Arbitrary<String> assembled =
        Arbitraries.of(
                "record{",
                "}",
                "a: ",
                ", b: ",
                "List<",
                "Set<",
                "Map<",
                ", ",
                ">",
                "^0",
                "^1",
                "^00",
                "long",
                "enum",
                "byte[]",
                "java.lang.Runtime",
                " -> ")
            .list()
            .ofMaxSize(6)
            .map(tokens -> "record{a: " + String.join("", tokens) + "}");
    return Arbitraries.oneOf(damaged, assembled, Arbitraries.strings());
  }

  @Provide
  Arbitrary<String> pieces() {
    return Arbitraries.of("record{", "a: long", "}", "evolving ", " ", "-", ">", " -> ", "\"", "\\")
        .list()
        .ofMaxSize(5)
        .map(tokens -> String.join("", tokens));
  }

  /** Runs a reader, which may fail in only one way, and must not allocate out of proportion. */
  private static <T> Optional<T> attempt(Supplier<T> reader) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    try {
      return Optional.ofNullable(reader.get());
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal).hasMessageMatching("(?s)(Not a|The number|the names).*");
      return Optional.empty();
    } finally {
      assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(16 << 20);
    }
  }

  private static Everything decodeUnlessConstantIsUnknown(byte[] bytes) {
    try {
      return CODEC.decode(bytes);
    } catch (SchemaMismatchException refusal) {
      assertThat(refusal).hasMessageMatching("(?s).*(the constant|now equal).*");
      return null;
    }
  }

  /** Overwrites, inserts, removes or cuts off, at one place. */
  private static byte[] damage(byte[] bytes, long seed) {
    Random random = new Random(~seed);
    int at = random.nextInt(bytes.length + 1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, at);
    int added = random.nextInt(3);
    random.ints(added, 0, 256).forEach(next -> out.write(next > 200 ? next & 1 : next));
    int removed = random.nextBoolean() ? added : random.nextInt(10) == 0 ? bytes.length : 1;
    int rest = Math.min(bytes.length, at + removed);
    out.write(bytes, rest, bytes.length - rest);
    return out.toByteArray();
  }

  private static byte[] component(String name, byte[] content) {
    Output out = new Output();
    out.fixed(Type.RecordOf.tagOf(name), Format.TAG_LENGTH);
    out.frame(Scalar.BYTES, content);
    return out.toByteArray();
  }

  private static Schemas.Part valuesOf(Codec<?> codec) {
    return Schemas.parse(Kind.ofValues("queue", 1, codec).schema()).values();
  }

  private static String unquote(String text) {
    return text.startsWith("\"")
        ? text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1")
        : text;
  }

  private static Codec<byte[]> custom(String schema) {
    return new Codec<>() {
      @Override
      public byte[] encode(byte[] value) {
        return value;
      }

      @Override
      public byte[] decode(byte[] bytes) {
        return bytes;
      }

      @Override
      public String schema() {
        return schema;
      }
    };
  }
}
