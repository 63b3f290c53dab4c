package dev.memento.collections;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.memento.Durability;
import dev.memento.FenceCounter;
import dev.memento.PersistentLong;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the common operations cost: fences on persistent memory, and bytes of the Java heap. */
class CostTest {
  private static final int ROUNDS = 2000;

  @TempDir private Path folder;

  @Test
  @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
  void onPersistentMemoryTheEndSharesTheLastUpdatesFence() {
    FenceCounter counter = FenceCounter.onPersistentMemory(folder.resolve("test.pool"));
    try (Pool pool = counter.pool()) {
      var queue = PersistentQueue.open(pool, "queue", Codec.LONG);
      var stack = PersistentStack.open(pool, "stack", Codec.LONG);
      var map = PersistentMap.open(pool, "map", Codec.LONG, Codec.LONG);
      Worker worker = pool.worker("w");

      assertFences(counter, worker, 2, m -> queue.offer(1L, m));
      assertFences(counter, worker, 2, queue::poll);
      assertFences(counter, worker, 2, m -> stack.push(1L, m));
      assertFences(counter, worker, 2, stack::pop);
      assertFences(counter, worker, 2, m -> map.put(1L, 2L, m));
      assertFences(
          counter,
          worker,
          6,
          m -> {
            queue.offer(1L, m.at("offer"));
            map.merge(1L, queue.poll(m.at("poll")), Long::sum, m.at("merge"));
          });
    }
  }

  /** The numbers are small enough for their boxes to be cached, so nothing is returned either. */
  @ParameterizedTest
  @EnumSource(names = {"PROCESS_SAFE", "BUFFERED"})
  void theCommonOperationsAllocateNothing(Durability durability) {
    try (Pool pool = Pool.builder(folder.resolve("test.pool")).durability(durability).open()) {
      var queue = PersistentQueue.open(pool, "queue", Codec.LONG);
      var stack = PersistentStack.open(pool, "stack", Codec.INT);
      var map = PersistentMap.open(pool, "map", Codec.STRING, Codec.LONG);
      var set = PersistentSortedSet.open(pool, "set", Codec.STRING);
      var number = PersistentLong.open(pool, "number");
      var text = PersistentReference.open(pool, "text", Codec.STRING);
      Worker worker = pool.worker("w");
      List<Worker.Run<RuntimeException>> bodies =
          List.of(
              m -> queue.offer(1L, m.at("offer")),
              m -> queue.poll(m.at("poll")),
              m -> stack.push(1, m.at("push")),
              m -> stack.pop(m.at("pop")),
              m -> map.put("key", 2L, m.at("put")),
              m -> map.get("key", m.at("get")),
              m -> set.add("element", m.at("add")),
              m -> set.remove("element", m.at("remove")),
              m -> number.addAndGet(1000, m.at("number")),
              m -> text.set("old", m.at("set")),
              m -> text.compareAndSet("old", "new", m.at("swap")),
              m -> m.at("carry").carry(1000));
      Runnable round =
          () -> {
            for (int i = 0; i < bodies.size(); i++) {
              worker.run(worker.nextId(), bodies.get(i));
            }
            queue.offer(map.get("key"));
            map.put("key", queue.poll());
          };

      repeat(round);
      long before = allocatedBytes();
      repeat(round);

      // The smallest object has 16 bytes. What is left is the heap's books, kept now and then.
      assertThat((allocatedBytes() - before) / ROUNDS).isLessThan(16);
    }
  }

  private static void assertFences(
      FenceCounter counter, Worker worker, int each, Worker.Run<RuntimeException> body) {
    worker.run(worker.nextId(), body);
    long before = counter.fences().get();
    repeat(() -> worker.run(worker.nextId(), body));
    assertThat(counter.fences().get() - before).isEqualTo((long) each * ROUNDS);
  }

  private static void repeat(Runnable action) {
    for (int i = 0; i < ROUNDS; i++) {
      action.run();
    }
  }

  private static long allocatedBytes() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }
}
