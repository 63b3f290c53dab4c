package dev.memento.internal.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.codec.Codec;
import dev.memento.error.SchemaMismatchException;
import dev.memento.lowlevel.Kind;
import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Any sequence of generations of a class, against a model that knows only names and Java types. */
class EvolutionPropertiesTest {
  record Bare(int id) {}

  record First(int id, long a, String b) {}

  record Reordered(String b, long a, int id) {}

  record Boxed(int id, Long a) {}

  record Narrowed(int id, int a, String b) {}

  record Listed(int id, List<Byte> b, double c) {}

  record Inner(String x) {}

  record WiderInner(String x, long y) {}

  record RetypedInner(String x, float y) {}

  record Nested(int id, Inner n, boolean d) {}

  record WiderNested(int id, WiderInner n, double c) {}

  record RetypedNested(int id, RetypedInner n) {}

  record Flattened(int id, String n) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Stored(Record value, byte[] bytes) {}

  @Property(seed = "8", tries = 300)
  void eachGenerationIsRefusedOrReadsAllEarlierValuesRightly(
      @ForAll("histories") List<Class<? extends Record>> history, @ForAll long seed) {
    Samples samples = new Samples(seed, 0);
    String schema = schemaOf(history.get(0));
    Map<String, String> everSeen = new HashMap<>();
    List<Stored> values = new ArrayList<>();
    for (Class<? extends Record> type : history) {
      String before = schema;
      Map<String, String> wanted = typesByPath(type, "");
      List<String> retyped =
          wanted.keySet().stream()
              .filter(it -> !everSeen.getOrDefault(it, wanted.get(it)).equals(wanted.get(it)))
              .toList();
      if (!retyped.isEmpty()) {
        assertThatThrownBy(() -> SchemaText.merge(before, schemaOf(type)))
            .isInstanceOf(SchemaMismatchException.class)
            .matches(e -> retyped.stream().anyMatch(it -> e.getMessage().contains(" " + it + " ")));
        continue;
      }
      schema = SchemaText.merge(before, schemaOf(type)).orElseThrow();
      everSeen.putAll(wanted);
      values.add(store(type, samples));
      for (Stored stored : values) {
        assertProjection(Codec.record(type).decode(stored.bytes), stored.value);
        assertHasAll((Map<?, ?>) Schemas.parse(schema).values().decode(stored.bytes), stored.value);
      }
    }
  }

  @Property(seed = "9", tries = 100)
  void keysAllowOnlyAMoveOrAReorder(@ForAll("histories") List<Class<? extends Record>> history) {
    String stored = Kind.ofKeys("set", 1, Codec.record(history.get(0))).schema();
    for (Class<? extends Record> type : history) {
      String wanted = Kind.ofKeys("set", 1, Codec.record(type)).schema();
      if (typesByPath(type, "").equals(typesByPath(history.get(0), ""))) {
        assertThat(SchemaText.merge(stored, wanted)).isEqualTo(Optional.of(stored));
      } else {
        assertThatThrownBy(() -> SchemaText.merge(stored, wanted))
            .isInstanceOf(SchemaMismatchException.class);
      }
    }
  }

  @Provide
  Arbitrary<List<Class<? extends Record>>> histories() {
    return Arbitraries.<Class<? extends Record>>of(
            List.of(
                Bare.class,
                First.class,
                Reordered.class,
                Boxed.class,
                Narrowed.class,
                Listed.class,
                Nested.class,
                WiderNested.class,
                RetypedNested.class,
                Flattened.class))
        .list()
        .ofMinSize(2)
        .ofMaxSize(8);
  }

  private static void assertProjection(Record read, Record written) {
    Map<String, Object> got = Samples.components(read);
    Map<String, Object> put = Samples.components(written);
    for (RecordComponent component : read.getClass().getRecordComponents()) {
      Object zero = Array.get(Array.newInstance(component.getType(), 1), 0);
      Object expected = put.getOrDefault(component.getName(), zero);
      if (expected instanceof Record inner) {
        assertProjection((Record) got.get(component.getName()), inner);
      } else {
        assertThat(got.get(component.getName())).isEqualTo(expected);
      }
    }
  }

  private static void assertHasAll(Map<?, ?> read, Record written) {
    Samples.components(written)
        .forEach(
            (name, value) -> {
              if (value instanceof Record inner) {
                assertHasAll((Map<?, ?>) read.get(name), inner);
              } else {
                assertThat(read.get(name)).isEqualTo(value);
              }
            });
  }

  private static Map<String, String> typesByPath(Class<?> type, String prefix) {
    Map<String, String> types = new HashMap<>();
    for (RecordComponent component : type.getRecordComponents()) {
      String path = prefix + component.getName();
      if (component.getType().isRecord()) {
        types.put(path, "record");
        types.putAll(typesByPath(component.getType(), path + "."));
      } else {
        types.put(path, component.getGenericType().getTypeName());
      }
    }
    return types;
  }

  private static <T extends Record> Stored store(Class<T> type, Samples samples) {
    T value = samples.record(type);
    return new Stored(value, Codec.record(type).encode(value));
  }

  private static String schemaOf(Class<? extends Record> type) {
    return Kind.ofValues("queue", 1, Codec.record(type)).schema();
  }
}
