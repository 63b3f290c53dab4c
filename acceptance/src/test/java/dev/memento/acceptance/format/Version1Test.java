package dev.memento.acceptance.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.memento.Pool;
import dev.memento.RecoveryReport;
import dev.memento.RecoveryReport.Cause;
import dev.memento.Worker;
import dev.memento.acceptance.format.Version1.Everything;
import dev.memento.acceptance.format.Version1.Order;
import dev.memento.acceptance.format.Version1.Primitives;
import dev.memento.acceptance.format.Version1.State;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.error.PoolCorruptException;
import dev.memento.procedures.KeyReusedException;
import dev.memento.procedures.RequestAbandonedException;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Soundness;
import dev.memento.transactions.Tx;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Pools of format version 1 must open whole in every release. If this fails, mend the library:
 * neither the pools nor what is expected of them may change.
 */
class Version1Test {
  private static final String MEDIUM = "m".repeat(600);
  private static final String LARGE = "l".repeat(40_000);

  /** The workers' operations, and one request. */
  private static final int UNFINISHED = 18;

  @TempDir Path folder;

  static Stream<Arguments> poolsAndModes() {
    return Stream.of("closed", "in-flight", "logged")
        .flatMap(pool -> Stream.of(Mode.values()).map(mode -> Arguments.of(pool, mode)));
  }

  @ParameterizedTest
  @MethodSource("poolsAndModes")
  void opensWholeAndTakesEachStepOnce(String name, Mode mode)
      throws IOException, InterruptedException {
    assumeTrue(Mode.available().contains(mode), "built with the shim");
    Path file = unpack(name);
    Soundness.check(file);

    try (Pool pool = mode.open(file)) {
      RecoveryReport report = pool.stats().recovery();
      assertThat(report.cause()).isEqualTo(name.equals("closed") ? Cause.CLOSED : Cause.CRASHED);
      assertThat(report.tracedHeap()).isEqualTo(!name.equals("closed"));
      assertThat(report.replayedLogBytes() > 0).isEqualTo(name.equals("logged"));
      assertThat(report.unfinishedOperations()).hasSize(UNFINISHED);
      if (name.equals("in-flight")) {
        assertThat(report.toString()).contains("steps confirmed: " + UNFINISHED);
      }
      Version1 program = open(pool);
      assertUntouchedContents(program);
      assertResults(program);
      assertThat(program.procedures.resume())
          .singleElement()
          .satisfies(
              request -> {
                assertThat(request.key()).contains("unfinished");
                assertThat(request.argument()).isEqualTo(new Order("eve", 1000, "slow"));
                assertThat(request.result()).isEqualTo(51L);
              });
      assertThat(pool.stats().unfinishedOperations()).isEmpty();
    }

    Soundness.check(file);
    try (Pool pool = mode.open(file)) {
      Version1 program = open(pool);
      assertResults(program);
      assertKeptKeys(program);
      assertOtherWorkers(program);
      assertUntouchedContents(program);
      assertFinalContents(program);
    }
  }

  @Test
  void processSafePoolOfAnotherBootIsRefusedUntilSalvaged() throws IOException {
    Path file = unpack("other-boot");
    Soundness.check(file);
    for (Mode mode : Mode.available()) {
      assertThatThrownBy(() -> mode.open(file))
          .isInstanceOf(PoolCorruptException.class)
          .hasMessageContaining("salvage");
    }
    try (Pool pool = Pool.builder(file).salvage().open()) {
      assertThat(pool.stats().recovery().cause()).isEqualTo(Cause.SALVAGED);
      assertThat(pool.stats().unfinishedOperations()).isEmpty();
      assertUntouchedContents(open(pool));
    }
  }

  private static Version1 open(Pool pool) {
    return new Version1(pool, "now", () -> {});
  }

  private static void assertResults(Version1 program) throws InterruptedException {
    Map<String, String> expected = new TreeMap<>();
    expected.put("number", "[[40, true, false, 1], 61]");
    expected.put("checkpoints", "[[then, null, 4, then], 1, now]");
    expected.put("carries", "[4567]");
    expected.put("loops", "[]");
    expected.put("reference", "[[first, true], true]");
    expected.put("stack", "[[3, 3, 2, false], 4]");
    expected.put("set", "[[true, true, true, apple, fig, 3, false], true]");
    expected.put(
        "map",
        "[[v1, false, v1, null, v2, true, v5, true, v8+, v10*, new, v11!, 666, false], v13+]");
    expected.put("transactions", "[[null, true, 4, 5, #6, [7], cy], 8]");
    for (QueueAlgorithm algorithm : Version1.ALGORITHMS) {
      expected.put("fill " + algorithm.name(), "[[true, true], true]");
      expected.put("drain " + algorithm.name(), "[[a, a, b, c, 3, false], d]");
    }
    Map<String, String> results = new TreeMap<>();
    for (var operation : program.operations().entrySet()) {
      try (Worker worker = program.pool.worker(operation.getKey())) {
        assertThat(worker.latestId()).isEqualTo(Version1.ID);
        results.put(operation.getKey(), worker.call(Version1.ID, operation.getValue()).toString());
      }
    }
    assertThat(results).isEqualTo(expected);
  }

  private static void assertKeptKeys(Version1 program) {
    Order order = new Order("ann", 1, null);
    for (int key = 0; key < 50; key++) {
      assertThat(program.deposit.call("key " + key, order)).isEqualTo(key + 1);
    }
    assertThat(program.deposit.call("unfinished", new Order("eve", 1000, "slow"))).isEqualTo(51);
    assertThatThrownBy(() -> program.deposit.call("unfinished", order))
        .isInstanceOf(KeyReusedException.class);
    assertThatThrownBy(() -> program.deposit.call("abandoned", new Order("bob", 100, "slow")))
        .isInstanceOf(RequestAbandonedException.class);
  }

  private static void assertOtherWorkers(Version1 program) {
    try (Worker finished = program.pool.worker("finished");
        Worker abandoned = program.pool.worker("abandoned")) {
      assertThat(finished.nextId()).isEqualTo(Version1.ID + 1);
      assertThat(finished.<Long, RuntimeException>call(Version1.ID, program::finished))
          .isEqualTo(1);
      assertThat(abandoned.nextId()).isEqualTo(Version1.ID + 1);
      assertThatThrownBy(() -> abandoned.run(Version1.ID, m -> {}))
          .hasMessageContaining("abandoned");
    }
  }

  private static void assertUntouchedContents(Version1 program) {
    assertThat(program.pool.collections()).doesNotContainKey("dropped");
    assertThat(program.pool.collections().get("orders").schema()).contains("priority", "note");
    assertThat(program.orders)
        .isEqualTo(
            Map.of("old", new Order("ann", 1250, null), "new", new Order("bob", -5, "gift")));
    assertThat(program.number("boxed").get()).isEqualTo(Long.MIN_VALUE);
    assertThat(program.everything.get())
        .usingRecursiveComparison()
        .isEqualTo(
            new Everything(
                new Primitives(
                    true, (byte) -2, 'é', (short) 300, -70_000, Long.MIN_VALUE, 1.5f, -0.0),
                0,
                "a\0€\uD83D\uDE00\uD800",
                new byte[] {0, -1},
                new UUID(1, -2),
                Instant.ofEpochSecond(-3, 4),
                new BigDecimal("-12.50"),
                State.PAID,
                List.of(3L, 1L),
                Set.of("x", "y"),
                Map.of("k", 1),
                new Everything(
                    null, null, "", null, null, null, null, null, List.of(), null, null, null)));
  }

  private static void assertFinalContents(Version1 program) {
    Map.of(
            "number",
            61L,
            "checkpoints",
            1L,
            "carries",
            7L,
            "finished",
            1L,
            "cents",
            1150L,
            "deposits",
            51L)
        .forEach((name, value) -> assertThat(program.number(name).get()).as(name).isEqualTo(value));
    assertThat(program.reference.get()).isEqualTo("fourth");
    assertThat(Stream.generate(program.stack::pop).limit(3)).containsExactly(2, 1, null);
    assertThat(program.set).containsExactly("damson", "fig");
    assertThat(program.visits)
        .map(Arrays::toString)
        .containsExactly("[0, 0]", "[0, 1]", "[1, 0]", "[1, 1]", "[2, 0]", "[2, 1]");
    for (QueueAlgorithm algorithm : Version1.ALGORITHMS) {
      assertThat(program.queue("filled", algorithm))
          .containsExactly("a", "b", "c", "d", MEDIUM, LARGE, "w", "x", "y", "z");
      assertThat(program.queue("drained", algorithm)).containsExactly(MEDIUM, LARGE);
    }
    Map<Long, String> map = new HashMap<>();
    LongStream.range(0, 1000).filter(key -> key % 3 != 0).forEach(key -> map.put(key, "v" + key));
    map.keySet().removeAll(Set.of(2L, 4L));
    map.putAll(
        Map.of(
            1L,
            "put",
            3L,
            "absent",
            5L,
            "replaced",
            6L,
            "new",
            7L,
            "swapped",
            8L,
            "v8+",
            10L,
            "v10*",
            11L,
            "v11!",
            13L,
            "v13+"));
    assertThat(new HashMap<>(program.map)).as("by iteration").isEqualTo(map);
    map.forEach((key, value) -> assertThat(program.map.get(key)).as("by hash").isEqualTo(value));
    assertThat(program.map.size()).isEqualTo(map.size());
    program.transactions.run(tx -> assertFinalData(program, tx));
    program.tally.run(
        tx ->
            assertThat(IntStream.range(0, 5000).mapToObj(i -> program.counts.get(tx, i)))
                .filteredOn(count -> count != 0)
                .containsExactly(-1L, -2L, -4998L, 1L));
  }

  private static void assertFinalData(Version1 program, Tx tx) {
    assertThat(program.variable.get(tx)).isEqualTo(new Order("dee", 11, "changed"));
    assertThat(program.array.get(tx, 0)).isEqualTo(8);
    assertThat(program.objects.get(tx, program.array.get(tx, 1))).isEqualTo("t1");
    assertThat(program.objects.get(tx, program.array.get(tx, 2))).isEqualTo("kept");
    assertThat(program.objects.exists(tx, program.array.get(tx, 3))).isFalse();
    assertThat(IntStream.range(4, 999).mapToLong(it -> program.array.get(tx, it))).containsOnly(0L);
    assertThat(program.array.get(tx, 999)).isEqualTo(Long.MAX_VALUE);
    Map<Integer, String> tree = new TreeMap<>(Map.of(-1, "added"));
    IntStream.range(2, 300).filter(key -> key % 5 != 0).forEach(key -> tree.put(key, "t" + key));
    assertThat(program.tree.range(tx, null, null)).containsExactlyElementsOf(tree.entrySet());
    tree.forEach((key, value) -> assertThat(program.tree.get(tx, key)).isEqualTo(value));
    assertThat(program.tree.size(tx)).isEqualTo(tree.size());
  }

  private Path unpack(String name) throws IOException {
    Path file = folder.resolve(name + ".pool");
    try (InputStream in =
        new GZIPInputStream(getClass().getResourceAsStream("/format-1/" + name + ".pool.gz"))) {
      Files.copy(in, file);
    }
    return file;
  }
}
