package dev.memento.stress.field;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.Pure;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.PersistentSortedSet;
import dev.memento.collections.PersistentStack;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Verify;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * The program that {@link Churn} kills. Each operation passes a batch through the queue, and hands
 * its id on from a stack to a set to a map; each step checks its result.
 */
final class Churner {
  static final int BATCH = 80;

  /** A batch of each fits in a new pool, but only if it reuses the room of the others. */
  static final List<Integer> LATER_SIZES = List.of(30_000, 4_000, 16_000, 8_000, 0);

  /** The most padding in a batch. It leaves room for the slabs that held-back blocks keep. */
  private static final int PADDING = 1_750_000;

  private final PersistentQueue<String> queue;
  private final PersistentStack<Long> stack;
  private final PersistentSortedSet<Long> set;
  private final PersistentMap<Long, Long> map;

  Churner(Pool pool) {
    queue = PersistentQueue.open(pool, "queue", Codec.STRING);
    stack = PersistentStack.open(pool, "stack", Codec.LONG);
    set = PersistentSortedSet.open(pool, "set", Codec.LONG);
    map = PersistentMap.open(pool, "map", Codec.LONG, Codec.LONG);
  }

  /**
   * Takes a file, a mode, the number of operations with small items and the id to stop before. It
   * prints its next id and the used bytes when it starts, and whenever that id is durable.
   */
  public static void main(String[] args) throws IOException {
    Pool pool = Mode.valueOf(args[1]).open(Path.of(args[0]));
    long small = Long.parseLong(args[2]);
    long end = Long.parseLong(args[3]);
    Churner churner = new Churner(pool);
    Worker worker = pool.worker("churner");
    report(pool, worker);
    while (worker.nextId() < end) {
      long id = worker.nextId();
      int size = id < small ? 0 : LATER_SIZES.get((int) ((id - small) % LATER_SIZES.size()));
      worker.run(id, m -> churner.pass(id, size, m));
      if (id % 64 == 0 || id == end - 1) {
        pool.sync();
        report(pool, worker);
      }
    }
    System.in.read(); // Until the kill.
  }

  /** Runs or replays the one operation of a worker that then stays idle, and keeps its item. */
  void idle(Worker worker) {
    worker.run(
        0,
        m -> {
          queue.offer("idle", m.at("offer"));
          expect(Objects.equals(queue.poll(m.at("poll")), "idle"), "the idle worker's item");
        });
  }

  /** Fails unless the collections are as so many whole operations leave them. */
  void checkAfter(long operations) {
    Verify.equal("What is left", queue.size() + stack.size() + set.size(), 0);
    Verify.equal("The map", List.copyOf(map.keySet()), List.of(operations - 1));
  }

  @Detectable
  private void pass(long id, int size, Memento m) {
    m.at("in").repeat(BATCH, (i, each) -> queue.offer(item(id, i, size), each));
    m.at("out")
        .repeat(
            BATCH, (i, each) -> expect(item(id, i, size).equals(queue.poll(each)), "the queue"));
    stack.push(id, m.at("push"));
    expect(set.add(id, m.at("add")), "adding to the set");
    expect(map.put(id, id, m.at("put")) == null, "putting in the map");
    expect(Objects.equals(stack.pop(m.at("pop")), id), "the stack");
    expect(set.remove(id, m.at("remove")), "removing from the set");
    expect(map.remove(id - 1, id - 1, m.at("forget")) == (id > 0), "removing from the map");
  }

  @Pure
  private static String item(long id, long index, int size) {
    return id * BATCH + index + "x".repeat(index * size < PADDING ? size : 0);
  }

  @Pure
  private static void expect(boolean right, String what) {
    if (!right) {
      throw new AssertionError("A wrong result of " + what);
    }
  }

  private static void report(Pool pool, Worker worker) {
    System.out.println(worker.nextId() + " " + pool.stats().usedBytes());
  }
}
