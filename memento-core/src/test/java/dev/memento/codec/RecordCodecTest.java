package dev.memento.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.error.SchemaMismatchException;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

// It is the codec that uses the components and constructors.
@SuppressWarnings({"ArrayRecordComponent", "UnusedVariable", "UnusedMethod"})
class RecordCodecTest {
  private record Order(String customer, long cents) {}

  private record Pair<A, B>(A first, B second) {}

  private record Link(Link next) {}

  private record Tree(String name, List<Tree> children) {}

  private enum Sign {
    PLUS {
      @Override
      public String toString() {
        return "+";
      }
    },
    MINUS
  }

  @Test
  void theFormatIsFixed() {
    assertThat(Codec.record(Order.class).schema())
        .isEqualTo("record{cents: long, customer: String}");
    assertThat(hex(new Order("ann", 1250))).isEqualTo("8668a2" + "0304e2" + "d9a153" + "04616e6e");
    assertThat(hex(new Order(null, 0))).isEmpty();
  }

  @Test
  void eachTypeHasAFixedEncoding() {
    record Of<T>(T cents) {}
    record Scalars(Of<Boolean> a, Of<Character> b, Of<Float> c, Of<UUID> d, Of<Instant> e) {}
    record Others(Of<BigDecimal> a, Of<Sign> b, Of<List<Byte>> c, Of<Map<String, Integer>> d) {}
    String tag = "8668a2";
    assertThat(
            hex(
                new Scalars(
                    new Of<>(true),
                    new Of<>('\uffff'),
                    new Of<>(1f),
                    new Of<>(new UUID(1, 2)),
                    new Of<>(Instant.ofEpochSecond(-1, 5)))))
        .contains(
            tag + "0201",
            tag + "0400ffff",
            tag + "053f800000",
            tag + "11" + "0000000000000001" + "0000000000000002",
            tag + "06" + "00000005" + "ff");
    assertThat(
            hex(
                new Others(
                    new Of<>(new BigDecimal("1.28")),
                    new Of<>(Sign.PLUS),
                    new Of<>(Arrays.asList((byte) 0, null, (byte) -1)),
                    new Of<>(Map.of("b", 2, "a", 1)))))
        .contains(
            tag + "07" + "00000002" + "0080",
            tag + "05504c5553",
            tag + "05" + "01" + "00" + "02ff",
            tag + "09" + "0261" + "0201" + "0262" + "0202");
  }

  @Test
  void valuesThatEqualsTellsApartHaveDifferentEncodings() {
    record Edges(double real, Long box, BigDecimal decimal, String text, List<String> list) {}
    List<Edges> values =
        List.of(
            new Edges(0.0, null, null, null, null),
            new Edges(-0.0, null, null, null, null),
            new Edges(0.0, 0L, null, null, null),
            new Edges(0.0, null, new BigDecimal("1.0"), null, null),
            new Edges(0.0, null, new BigDecimal("1.00"), null, null),
            new Edges(0.0, null, null, "", null),
            new Edges(0.0, null, null, null, List.of()),
            new Edges(0.0, null, null, null, List.of("")),
            new Edges(0.0, null, null, null, Arrays.asList((String) null)));
    assertThat(values.stream().map(RecordCodecTest::hex)).doesNotHaveDuplicates();
    assertThat(values.stream().map(RecordCodecTest::copy)).isEqualTo(values);
  }

  @Test
  void allNansAreOne() {
    record Reals(float single, Double wide) {}
    assertThat(hex(new Reals(Float.intBitsToFloat(-1), Double.longBitsToDouble(-1))))
        .isEqualTo(hex(new Reals(Float.NaN, Double.NaN)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 126, 127, 128, 16_382, 16_383, 16_384, 2_097_150, 2_097_151})
  void valuesComeBackAtEachWidthOfALength(int length) {
    record Blob(List<byte[]> parts, int after) {}
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    Blob copy = copy(new Blob(List.of(bytes, bytes), 7));
    assertThat(copy.parts()).hasSize(2).allMatch(part -> Arrays.equals(part, bytes));
    assertThat(copy.after()).isEqualTo(7);
  }

  @Test
  void genericRecursiveEmptyAndVariadicRecordsWork() {
    record Nothing() {}
    record Variadic(byte... bytes) {}
    record Mixed(Pair<String, Pair<Long, Nothing>> pair, List<? extends Tree> trees, Sign sign) {}
    Tree tree = new Tree("root", List.of(new Tree("leaf", List.of())));
    Mixed mixed =
        new Mixed(new Pair<>("a", new Pair<>(1L, new Nothing())), List.of(tree), Sign.PLUS);

    assertThat(copy(mixed)).isEqualTo(mixed);
    assertThat(copy(new Variadic((byte) 1)).bytes()).containsExactly(1);
    assertThat(Codec.record(Tree.class).schema())
        .isEqualTo("record{children: List<^0>, name: String}");
  }

  @Test
  void collectionsComeBackUnmodifiable() {
    record Bags(List<Long> list, Set<Long> set, Map<Long, Long> map) {}
    Bags copy = copy(new Bags(List.of(1L), Set.of(1L), new TreeMap<>(Map.of(1L, 1L))));
    for (Runnable change :
        List.<Runnable>of(copy.list()::clear, copy.set()::clear, copy.map()::clear)) {
      assertThatThrownBy(change::run).isInstanceOf(UnsupportedOperationException.class);
    }
  }

  @Test
  void aValueMayNestToTheLimitAndNoFurther() {
    Link deepest = Stream.iterate(new Link(null), Link::new).skip(256).findFirst().orElseThrow();
    assertThat(copy(deepest)).isEqualTo(deepest);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hex(new Link(deepest)))
        .withMessageContaining("256 deep");
    Tree cycle = new Tree("self", new ArrayList<>());
    cycle.children().add(cycle);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hex(cycle))
        .withMessageContaining("contains itself");
  }

  @Test
  void keysWithTheSameContentsAreRefused() {
    record Digests(Set<byte[]> all) {}
    byte[] digest = {1};
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hex(new Digests(Set.of(digest, digest.clone()))))
        .withMessageContaining("same contents");
  }

  @Test
  void keysThatAConstructorNowMakesEqualAreNotLostSilently() {
    record Word(String text) {}
    record Lower(String text) {
      Lower {
        text = text.toLowerCase(Locale.ROOT);
      }
    }
    record Before(Set<Word> words) {}
    record After(Set<Lower> words) {}
    byte[] stored =
        Codec.record(Before.class).encode(new Before(Set.of(new Word("a"), new Word("A"))));
    assertThatThrownBy(() -> Codec.record(After.class).decode(stored))
        .isInstanceOf(SchemaMismatchException.class)
        .hasMessageContaining("now equal");
  }

  @Test
  @SuppressWarnings("unchecked")
  void anObjectOfAnotherTypeIsAClassCastException() {
    record Nothing() {}
    record Signs(List<Sign> all) {}
    Codec<Object> nothing = (Codec<Object>) (Codec<?>) Codec.record(Nothing.class);
    Signs polluted = new Signs((List<Sign>) (List<?>) List.of(DayOfWeek.MONDAY));
    assertThatThrownBy(() -> nothing.encode("text")).isInstanceOf(ClassCastException.class);
    assertThatThrownBy(() -> hex(polluted)).isInstanceOf(ClassCastException.class);
  }

  @Test
  @SuppressWarnings("rawtypes")
  void whatCannotBeStoredIsRefusedAtOnceSayingWhereAndWhy() {
    record Dated(LocalDate day) {}
    record Outer(List<Dated> inner) {}
    record Numbers(int[] all) {}
    record Anything(List<?> all) {}
    record Raw(List all) {}
    record Concrete(TreeMap<String, Long> all) {}
    record Arrayed<T>(T[] all) {}
    record Keyed(Map<Keyed, Long> all) {}
    record Growing<T>(Growing<Pair<T, T>> next) {}
    record Endless(Growing<Long> first) {}
    record Colliding(long qwckc, long wrxxu) {}
    record Ten<T>(T a, T b, T c, T d, T e, T f, T g, T h, T i, T j) {}
    record Huge(Ten<Ten<Ten<Ten<Long>>>> all) {}

    assertRefused(Outer.class, "component inner.day", "java.time.LocalDate", "Instant");
    assertRefused(Numbers.class, "component all", "int[]", "List");
    assertRefused(Anything.class, "java.lang.Object is not supported");
    assertRefused(Raw.class, "java.util.List lacks its type arguments");
    assertRefused(Concrete.class, "java.util.TreeMap is not supported");
    assertRefused(Pair.class, "component first", "lacks its type arguments");
    assertRefused(Arrayed.class, "T[] is not supported");
    assertRefused(Keyed.class, "key within itself");
    assertRefused(Endless.class, "64 deep");
    assertRefused(Colliding.class, "qwckc and wrxxu", "rename");
    assertRefused(Huge.class, "10000 parts");
    assertRefused(Record.class, "not a record");
  }

  private static void assertRefused(Class<? extends Record> type, String... words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Codec.record(type))
        .withMessageContaining(type.getName())
        .withMessageContainingAll(words);
  }

  private static <T extends Record> String hex(T value) {
    return HexFormat.of().formatHex(codecOf(value).encode(value));
  }

  private static <T extends Record> T copy(T value) {
    return codecOf(value).decode(codecOf(value).encode(value));
  }

  @SuppressWarnings("unchecked")
  private static <T extends Record> Codec<T> codecOf(T value) {
    return Codec.record((Class<T>) value.getClass());
  }
}
