package dev.memento.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.PersistentReference;
import dev.memento.codec.Codec;
import dev.memento.error.PoolFullException;
import dev.memento.error.SchemaMismatchException;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Collections whose stored class has changed. */
@SuppressWarnings({"UnusedVariable", "UnusedMethod"}) // It is the codec that uses them.
class RecordEvolutionTest extends PoolFixture {
  record Order(String customer, long cents) {}

  record Moved(long cents, String customer) {}

  record Wider(String customer, long cents, int priority, String note) {}

  record Narrower(long cents) {}

  record Retyped(long cents, long customer) {}

  record Defaulting(String customer, long cents, List<String> tags) {
    Defaulting {
      tags = tags == null ? List.of() : tags;
    }
  }

  private static final Order ANN = new Order("ann", 5);

  @Override
  void openCollections() {}

  /** What {@link #ANN} reads as, and another value of that class. */
  static Stream<List<Record>> generations() {
    return Stream.of(
        List.of(new Moved(5, "ann"), new Moved(5, "bob")),
        List.of(new Wider("ann", 5, 0, null), new Wider("ann", 5, 1, null)),
        List.of(new Narrower(5), new Narrower(6)),
        List.of(new Defaulting("ann", 5, List.of()), new Defaulting("ann", 5, List.of("new"))));
  }

  @ParameterizedTest
  @MethodSource("generations")
  @SuppressWarnings("unchecked")
  void oldValuesAreReadAndMatched(List<Record> generation) throws IOException {
    Record ann = generation.get(0);
    Record other = generation.get(1);
    Class<Record> type = (Class<Record>) ann.getClass();
    for (String key : List.of("a", "b", "c", "d", "e", "f")) {
      map(Order.class).put(key, ANN);
    }
    queue(Order.class).addAll(List.of(ANN, ANN));
    PersistentStack.open(pool, "stack", Codec.record(Order.class)).push(ANN);
    PersistentReference.open(pool, "reference", Codec.record(Order.class)).set(ANN);
    restart(true);

    PersistentMap<String, Record> map = map(type);
    assertThat(map.get("a")).isEqualTo(ann);
    assertThat(map.containsValue(ann)).isTrue();
    assertThat(map.containsValue(other)).isFalse();
    assertThat(map.entrySet().contains(Map.entry("a", ann))).isTrue();
    assertThat(map.replace("a", other, other)).isFalse();
    assertThat(map.remove("a", other)).isFalse();
    assertThat(map.remove("a", ann)).isTrue();
    assertThat(map.replace("b", ann, other)).isTrue();
    boolean replaced = worker.call(0, m -> map.replace("c", ann, other, m));
    assertThat(replaced).isTrue();
    assertThat(map.values().remove(ann)).isTrue();
    assertThat(map.values().removeIf(ann::equals)).isTrue();
    assertThat(map).isEqualTo(Map.of("b", other, "c", other));

    PersistentQueue<Record> queue = queue(type);
    assertThat(List.of(queue.contains(ann), queue.contains(other))).containsExactly(true, false);
    assertThat(List.of(queue.remove(other), queue.remove(ann))).containsExactly(false, true);
    assertThat(queue).containsExactly(ann);

    assertThat(PersistentStack.open(pool, "stack", Codec.record(type)).pop()).isEqualTo(ann);

    var reference = PersistentReference.open(pool, "reference", Codec.record(type));
    assertThat(reference.compareAndSet(other, null)).isFalse();
    assertThat(reference.compareAndSet(ann, null)).isTrue();
    assertThat(reference.compareAndSet(ann, other)).isFalse();
  }

  @Test
  void replaceAllEndsOnOldValues() {
    map(Order.class).put("a", ANN);
    map(Narrower.class).replaceAll((key, value) -> new Narrower(value.cents() + 1));
    assertThat(map(Order.class).get("a")).isEqualTo(new Order(null, 6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNameKeepsItsTypeOverAllGenerations(boolean killed) throws IOException {
    queue(Narrower.class).add(new Narrower(1));
    restart(killed);
    queue(Order.class).add(ANN);
    restart(killed);
    queue(Wider.class);
    assertThat(queue(Narrower.class)).containsExactly(new Narrower(1), new Narrower(5));
    restart(killed);

    assertMismatch(
        () -> queue(Retyped.class),
        "\"queue\"",
        file.toString(),
        "component customer was stored as String, and is now long");
    assertThat(queue(Order.class)).containsExactly(new Order(null, 1), ANN);
    assertThat(pool.collections().get("queue").schema())
        .isEqualTo("evolving record{cents: long, customer: String, note: String, priority: int}");
  }

  @Test
  void aRefusedClassLeavesNoneOfItsComponentsBehind() {
    record Both(long added, int cents) {}
    queue(Order.class);
    Kind before = pool.collections().get("queue");
    assertMismatch(() -> queue(Both.class), "cents");
    assertThat(pool.collections()).containsEntry("queue", before);
  }

  @Test
  void keysAndElementsOfSetsMayOnlyMove() throws IOException {
    byKey(Order.class).put(ANN, 1L);
    set(Order.class).add(ANN);
    restart(false);
    assertThat(byKey(Moved.class).get(new Moved(5, "ann"))).isEqualTo(1);
    assertThat(set(Moved.class).contains(new Moved(5, "ann"))).isTrue();
    assertMismatch(() -> byKey(Wider.class), "note was added", "key");
    assertMismatch(() -> byKey(Narrower.class), "customer was dropped");
    assertMismatch(() -> byKey(Retyped.class), "customer was stored as String");
    assertMismatch(() -> set(Wider.class), "note was added");
    assertMismatch(() -> set(Narrower.class), "customer was dropped");
  }

  @Test
  void theSameHoldsWithinAValue() {
    record Parts<L, K, V, S>(List<L> list, Map<K, V> map, Set<S> set) {}
    record Before(Parts<Order, Order, Order, Order> p) {}
    record Values(Parts<Narrower, Moved, Narrower, Moved> p) {}
    record Keys(Parts<Order, Narrower, Order, Order> p) {}
    record Elements(Parts<Order, Order, Order, Wider> p) {}
    record Types(Parts<Retyped, Order, Order, Order> p) {}
    queue(Before.class).add(new Before(new Parts<>(List.of(ANN), Map.of(ANN, ANN), Set.of(ANN))));

    Moved moved = new Moved(5, "ann");
    Narrower narrow = new Narrower(5);
    assertThat(queue(Values.class))
        .containsExactly(
            new Values(new Parts<>(List.of(narrow), Map.of(moved, narrow), Set.of(moved))));
    assertMismatch(() -> queue(Keys.class), "p.map[key].customer was dropped");
    assertMismatch(() -> queue(Elements.class), "p.set[].note was added");
    assertMismatch(() -> queue(Types.class), "p.list[].customer was stored as String");
  }

  @Test
  void aRecursiveRecordEvolvesAtEachLevelAndStaysRecursive() {
    record Link(int n, Link next) {}
    record Named(Named next, String name) {}
    record Last(String n) {}
    record Cut(int n, Last next) {}
    queue(Link.class).add(new Link(1, new Link(2, null)));
    assertThat(queue(Named.class)).containsExactly(new Named(new Named(null, null), null));
    assertMismatch(() -> queue(Cut.class), "component next");
  }

  @Test
  void constantsMatchByNameAndAMissingOneIsNeverAnother() {
    enum Old {
      RED,
      GREEN
    }
    enum New {
      BLUE,
      AMBER,
      RED
    }
    record Before(Old colour) {}
    record After(New colour) {}
    queue(Before.class).addAll(List.of(new Before(Old.RED), new Before(Old.GREEN)));
    Stream.of("a", "b").forEach(key -> map(Before.class).put(key, new Before(Old.GREEN)));

    assertThat(queue(After.class).poll()).isEqualTo(new After(New.RED));
    assertMismatch(queue(After.class)::poll, "GREEN", New.class.getName());
    assertThat(queue(Before.class).poll()).isEqualTo(new Before(Old.GREEN));
    assertMismatch(() -> map(After.class).remove("a"), "GREEN");
    assertThat(map(After.class).keySet().remove("a")).isTrue();
    assertThat(map(Before.class)).containsOnlyKeys("b");
    map(After.class).clear();
    assertThat(map(Before.class)).isEmpty();

    byKey(Before.class).putAll(Map.of(new Before(Old.RED), 1L, new Before(Old.GREEN), 2L));
    assertThat(byKey(After.class).get(new After(New.RED))).isEqualTo(1);
    assertMismatch(() -> List.copyOf(byKey(After.class).keySet()), "GREEN");
    byKey(After.class).clear();
    assertThat(byKey(Before.class)).isEmpty();
  }

  @Test
  void aConstructorThatRefusesTheDefaultLosesNothing() {
    record Strict(long cents, String note) {
      Strict {
        Objects.requireNonNull(note);
      }
    }
    queue(Order.class).add(ANN);
    assertThatThrownBy(queue(Strict.class)::poll)
        .isInstanceOf(SchemaMismatchException.class)
        .hasMessageContainingAll("Strict", "[note]")
        .hasCauseInstanceOf(NullPointerException.class);
    assertThat(queue(Order.class)).containsExactly(ANN);
  }

  @Test
  void aNewNameWithTheHashOfADroppedOneIsRefused() {
    record Before(long id, long qwckc) {}
    record After(long id, long wrxxu) {}
    queue(Before.class);
    assertMismatch(() -> queue(After.class), "qwckc and wrxxu");
  }

  @Test
  void anotherClassCodecOrKindIsRefused() {
    record Point(int x, int y) {}
    queue(Order.class);
    assertMismatch(() -> queue(Point.class), "no component in common");
    assertMismatch(() -> PersistentQueue.open(pool, "queue", Codec.STRING), "record{", "string");
    assertMismatch(
        () -> PersistentStack.open(pool, "queue", Codec.record(Wider.class)), "queue", "stack");
    PersistentMap.open(pool, "map", Codec.LONG, Codec.record(Order.class));
    assertMismatch(() -> map(Wider.class), "long -> ", "string -> ");
    assertThat(pool.collections().values()).noneMatch(kind -> kind.schema().contains("note"));
  }

  @Test
  void aCustomSchemaIsNeverTakenForARecords() {
    queue(Order.class);
    String stored = pool.collections().get("queue").schema();
    assertMismatch(() -> PersistentQueue.open(pool, "queue", custom(stored)), "queue");

    PersistentQueue.open(pool, "custom", custom(stored)).add("text");
    String wider = stored.replace("}", ", note: String}");
    assertMismatch(() -> PersistentQueue.open(pool, "custom", custom(wider)), "note");
    assertMismatch(() -> PersistentQueue.open(pool, "custom", Codec.record(Order.class)), "cents");
    assertThat(PersistentQueue.open(pool, "custom", custom(stored))).containsExactly("text");

    PersistentMap.open(pool, "pair", custom("a -> b"), custom("c"));
    assertMismatch(() -> PersistentMap.open(pool, "pair", custom("a"), custom("b -> c")), "pair");
  }

  @Test
  void aStructureThatDoesNotAskForEvolutionGetsNone() {
    Kind before = new Kind("own", 1, Codec.record(Order.class).schema());
    Kind after = new Kind("own", 1, Codec.record(Wider.class).schema());
    pool.structure("own", before, step -> step.allocate(Shape.BYTES));
    assertMismatch(() -> pool.structure("own", after, step -> 0), "note was added");
  }

  @Test
  void aQueueFindsARecordThatHoldsAnArray() {
    @SuppressWarnings("ArrayRecordComponent")
    record Blob(byte[] bytes) {}
    queue(Blob.class).add(new Blob(new byte[] {1}));
    assertThat(queue(Blob.class).contains(new Blob(new byte[] {2}))).isFalse();
    assertThat(queue(Blob.class).contains(ANN)).isFalse();
    assertThat(queue(Blob.class).remove(new Blob(new byte[] {1}))).isTrue();
  }

  @Test
  void aFullPoolCanBeOpenedWithANewClassAndDrained() {
    limitTo(MIB);
    PersistentQueue<Order> queue = queue(Order.class);
    assertThatThrownBy(() -> Stream.generate(() -> ANN).forEach(queue::add))
        .isInstanceOf(PoolFullException.class);
    assertThat(queue(Wider.class).poll()).isEqualTo(new Wider("ann", 5, 0, null));
  }

  private static void assertMismatch(ThrowingCallable call, String... words) {
    assertThatThrownBy(call)
        .isInstanceOf(SchemaMismatchException.class)
        .hasMessageContainingAll(words);
  }

  private <T extends Record> PersistentQueue<T> queue(Class<T> type) {
    return PersistentQueue.open(pool, "queue", Codec.record(type));
  }

  private <T extends Record> PersistentMap<String, T> map(Class<T> type) {
    return PersistentMap.open(pool, "map", Codec.STRING, Codec.record(type));
  }

  private <T extends Record> PersistentMap<T, Long> byKey(Class<T> type) {
    return PersistentMap.open(pool, "by key", Codec.record(type), Codec.LONG);
  }

  private <T extends Record> PersistentSortedSet<T> set(Class<T> type) {
    return PersistentSortedSet.open(pool, "set", Codec.record(type));
  }

  private static Codec<String> custom(String schema) {
    return new Codec<>() {
      @Override
      public byte[] encode(String value) {
        return STRING.encode(value);
      }

      @Override
      public String decode(byte[] bytes) {
        return STRING.decode(bytes);
      }

      @Override
      public String schema() {
        return schema;
      }
    };
  }
}
