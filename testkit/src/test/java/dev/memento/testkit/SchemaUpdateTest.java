package dev.memento.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.Durability;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.error.SchemaMismatchException;
import dev.memento.lowlevel.Kind;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Opening a collection with a class that has gained a component, under crashes and races. */
class SchemaUpdateTest {
  record First(long id) {}

  record WithA(long id, int a) {}

  record WithB(long id, int b) {}

  record WithC(long id, int c) {}

  record WithOtherB(long id, long b) {}

  /** The components that the reference has seen, and whether it has a value. */
  private static final class Model {
    final Map<String, String> components = new TreeMap<>();
    boolean isSet;

    Model(Class<? extends Record> type) {
      open(type);
    }

    boolean open(Class<? extends Record> type) {
      Map<String, String> merged = new TreeMap<>(components);
      for (RecordComponent component : type.getRecordComponents()) {
        String name = component.getType().getName();
        if (!merged.computeIfAbsent(component.getName(), absent -> name).equals(name)) {
          return false;
        }
      }
      components.putAll(merged);
      return true;
    }

    boolean set() {
      isSet = true;
      return true;
    }

    boolean drop() {
      boolean existed = !components.isEmpty();
      components.clear();
      return existed;
    }

    List<String> schemas() {
      String text =
          components.entrySet().stream()
              .map(it -> it.getKey() + ": " + it.getValue())
              .collect(Collectors.joining(", ", "evolving record{", "}"));
      return components.isEmpty() ? List.of() : List.of(text);
    }
  }

  @CrashTest(runs = 300)
  void racingUpdatesAreAtomicAndDurable(CrashKit kit) {
    assertThat(kit.check(racing()).runsWith(Fault.POWER_CUT)).isPositive();
  }

  @CrashTest(runs = 40)
  void onADiskToo(CrashKit kit) {
    for (Durability durability : List.of(Durability.POWER_SAFE, Durability.BUFFERED)) {
      assertThat(kit.onDisk(durability).check(racing()).runsWith(Fault.POWER_CUT)).isPositive();
    }
  }

  @CrashTest
  void aCrashAtAnyPointLeavesNoValueThatTheSchemaDoesNotDescribe(CrashKit kit) {
    Scenario<Pool, Model> scenario =
        start(WithB.class)
            .abandoningWorker("w")
            .operation(
                "set",
                (pool, m) -> reference(pool, WithA.class).compareAndSet(null, new WithA(1, 2), m),
                model -> model.open(WithA.class) && model.set())
            .observe(
                pool -> reference(pool, First.class).get() == null ? "unset" : schemas(pool),
                model -> model.isSet ? model.schemas() : "unset");
    assertThat(kit.checkExhaustively(0, 1, scenario).runsWith(Fault.POWER_CUT)).isPositive();
  }

  @CrashTest(runs = 300)
  void anUpdateOrAListingMayRaceWithADrop(CrashKit kit) {
    Scenario<Pool, Model> scenario =
        start(WithA.class)
            .blocking()
            .thread("opener")
            .call("list", SchemaUpdateTest::schemas, Model::schemas)
            .call("open with b", pool -> open(pool, WithB.class), model -> model.open(WithB.class))
            .thread("dropper")
            .call("drop", pool -> pool.drop("r"), Model::drop)
            .observe(SchemaUpdateTest::schemas, Model::schemas);
    assertThat(kit.check(scenario).runsWith(Fault.KILL)).isPositive();
  }

  private static Scenario<Pool, Model> racing() {
    return start(WithC.class)
        .thread("one")
        .call("open with a", pool -> open(pool, WithA.class), model -> model.open(WithA.class))
        .call("open with b", pool -> open(pool, WithB.class), model -> model.open(WithB.class))
        .thread("two")
        .call(
            "open with another b",
            pool -> open(pool, WithOtherB.class),
            model -> model.open(WithOtherB.class))
        .call("list", SchemaUpdateTest::schemas, Model::schemas)
        .observe(SchemaUpdateTest::schemas, Model::schemas);
  }

  /** Starts with a reference that was created as {@link First}, and then opened as {@code next}. */
  private static Scenario<Pool, Model> start(Class<? extends Record> next) {
    return Scenario.of(Function.<Pool>identity(), () -> new Model(next))
        .setUp(pool -> Stream.of(First.class, next).forEach(type -> open(pool, type)));
  }

  private static <T extends Record> PersistentReference<T> reference(Pool pool, Class<T> type) {
    return PersistentReference.open(pool, "r", Codec.record(type));
  }

  private static boolean open(Pool pool, Class<? extends Record> type) {
    try {
      reference(pool, type);
      return true;
    } catch (SchemaMismatchException refused) {
      return false;
    }
  }

  private static List<String> schemas(Pool pool) {
    return pool.collections().values().stream().map(Kind::schema).toList();
  }
}
