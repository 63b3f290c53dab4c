package dev.memento.acceptance.format;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.acceptance.format.Version1.Everything;
import dev.memento.acceptance.format.Version1.Order;
import dev.memento.acceptance.format.Version1.Primitives;
import dev.memento.acceptance.format.Version1.State;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.internal.medium.Persistence;
import dev.memento.transactions.Tx;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.zip.GZIPOutputStream;

/**
 * Writes the pools that {@link Version1Test} opens. A released version's pools are never written
 * again: this is the record of how they were made, and the start for the next version's.
 */
public final class Generator {
  private record OldOrder(String customer, long cents, int priority) {}

  private static final String WORLD = "then";

  private Generator() {}

  /** Takes the folder to write to. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path target = Files.createDirectories(Path.of(args[0]));
    Path scratch = Files.createTempDirectory("memento-format");
    Path stocked = scratch.resolve("stocked");
    try (Pool pool = Pool.builder(stocked).durability(Durability.PROCESS_SAFE).open()) {
      stock(pool);
    }

    Path logged = Files.copy(stocked, scratch.resolve("logged"));
    try (Pool pool = Pool.open(logged)) {
      work(new Version1(pool, WORLD, Generator::stop)).values().forEach(Generator::runUntilStopped);
      save(logged, target, "logged");
    }
    save(logged, target, "closed");
    Files.delete(logged);

    saveInFlight(stocked, Persistence.PERSISTENT_MEMORY, target, "in-flight");
    saveInFlight(stocked, Persistence.PLAIN_MAPPING, target, "other-boot");
    Files.delete(stocked);
    Files.delete(scratch);
  }

  private static void saveInFlight(Path stocked, Persistence persistence, Path target, String name)
      throws IOException, InterruptedException {
    Path file = Files.copy(stocked, stocked.resolveSibling(name));
    Freezer freezer = new Freezer(file, persistence);
    for (var work : work(new Version1(freezer.open(), WORLD, freezer::arm)).entrySet()) {
      freezer.freeze(work.getKey(), work.getValue());
    }
    save(file, target, name);
    Files.delete(file);
  }

  /** Returns all that is to be left unfinished. */
  private static Map<String, Callable<?>> work(Version1 program) {
    Map<String, Callable<?>> work = new TreeMap<>();
    program
        .operations()
        .forEach(
            (name, operation) -> {
              Worker worker = program.pool.worker(name);
              work.put(name, () -> worker.call(Version1.ID, operation));
            });
    work.put("request", () -> program.deposit.call("unfinished", new Order("eve", 1000, "slow")));
    return work;
  }

  private static void stock(Pool pool) {
    PersistentMap.open(pool, "orders", Codec.STRING, Codec.record(OldOrder.class))
        .put("old", new OldOrder("ann", 1250, 3));
    PersistentQueue.open(pool, "dropped", Codec.STRING).offer("gone");
    pool.drop("dropped");

    Version1 program = new Version1(pool, WORLD, Generator::stop);
    program.orders.put("new", new Order("bob", -5, "gift"));
    program.number("number").set(40);
    program.number("boxed").set(Long.MIN_VALUE);
    program.reference.set("first");
    program.everything.set(everything());
    List.of(1, 2, 3).forEach(program.stack::push);
    program.set.addAll(List.of("damson", "apple", "banana", "cherry"));
    program.set.remove("banana");
    for (long key = 0; key < 1000; key++) {
      program.map.put(key, "v" + key);
    }
    for (long key = 0; key < 1000; key += 3) {
      program.map.remove(key);
    }
    for (QueueAlgorithm algorithm : Version1.ALGORITHMS) {
      stock(program.queue("filled", algorithm));
      stock(program.queue("drained", algorithm));
    }
    program.transactions.run(tx -> stock(program, tx));
    program.tally.run(tx -> program.counts.set(tx, 4999, 1)); // These have their logs in the root.
    program.tally.run(tx -> List.of(0, 1, 2, 4998).forEach(i -> program.counts.set(tx, i, -i)));
    stockRequests(program);
    try (Worker finished = pool.worker("finished");
        Worker abandoned = pool.worker("abandoned")) {
      finished.run(Version1.ID, program::finished);
      runUntilStopped(
          () ->
              abandoned.call(
                  Version1.ID,
                  m -> {
                    m.at("step").carry(1);
                    return stop();
                  }));
      abandoned.abandon();
    }
  }

  private static void stock(PersistentQueue<String> queue) {
    queue.addAll(
        List.of("polled", "a", "b", "c", "d", "hole", "m".repeat(600), "l".repeat(40_000)));
    queue.poll();
    queue.remove("hole");
  }

  private static void stock(Version1 program, Tx tx) {
    program.variable.set(tx, new Order("cy", 10, null));
    program.array.set(tx, 1, program.objects.allocate(tx, "replaced"));
    program.array.set(tx, 2, program.objects.allocate(tx, "kept"));
    program.array.set(tx, 3, program.objects.allocate(tx, "freed"));
    program.objects.free(tx, program.array.get(tx, 3));
    program.array.set(tx, 999, Long.MAX_VALUE);
    for (int key = 0; key < 300; key++) {
      program.tree.put(tx, key, "t" + key);
    }
    for (int key = 0; key < 300; key += 5) {
      program.tree.remove(tx, key);
    }
  }

  private static void stockRequests(Version1 program) {
    for (int key = 0; key < 50; key++) {
      program.deposit.call("key " + key, new Order("ann", 1, null));
    }
    runUntilStopped(() -> program.deposit.call("abandoned", new Order("bob", 100, "slow")));
    program.procedures.unfinished().get(0).abandon();
  }

  private static Everything everything() {
    return new Everything(
        new Primitives(true, (byte) -2, 'é', (short) 300, -70_000, Long.MIN_VALUE, 1.5f, -0.0),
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
        new Everything(null, null, "", null, null, null, null, null, List.of(), null, null, null));
  }

  private static Void stop() {
    throw new CancellationException("midway");
  }

  private static void runUntilStopped(Callable<?> work) {
    assertThatThrownBy(work::call).hasStackTraceContaining("CancellationException: midway");
  }

  private static void save(Path pool, Path folder, String name) throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve(name + ".pool.gz")))) {
      Files.copy(pool, out);
    }
  }
}
