package dev.memento.cli;

import dev.memento.Durability;
import dev.memento.PersistentLong;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.PersistentSortedSet;
import dev.memento.collections.PersistentStack;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.collections.SmallMaps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A pool with one of everything, each holding the numbers below {@link #SIZE}.
 *
 * @param closed the file after a clean close
 * @param killed the file just before
 */
@SuppressWarnings("memento")
public record Sample(Path closed, Path killed) {
  public static final int SIZE = 100;

  public static Sample create(Path folder, Durability durability) throws IOException {
    Sample sample = new Sample(folder.resolve("closed.pool"), folder.resolve("killed.pool"));
    try (Pool pool = Pool.builder(sample.closed).durability(durability).open()) {
      fill(pool);
      pool.sync();
      Files.copy(sample.closed, sample.killed);
    }
    return sample;
  }

  public static List<Long> range(long from, long to) {
    return LongStream.range(from, to).boxed().toList();
  }

  private static void fill(Pool pool) {
    for (QueueAlgorithm algorithm : QueueAlgorithm.values()) {
      PersistentQueue.open(pool, algorithm.name(), Codec.LONG, algorithm).addAll(range(0, SIZE));
    }
    PersistentQueue.open(pool, "large", Codec.BYTES).addAll(List.of(new byte[600], new byte[9]));
    range(0, SIZE).forEach(PersistentStack.open(pool, "stack", Codec.LONG)::push);
    PersistentSortedSet.open(pool, "set", Codec.LONG).addAll(range(0, SIZE));
    var map = SmallMaps.open(pool, "map");
    range(0, SIZE).forEach(number -> map.put(number, number));
    PersistentLong.open(pool, "long").set(7);
    PersistentLong.open(pool, "huge").set(Long.MIN_VALUE);
    var reference = PersistentReference.open(pool, "reference", Codec.STRING);
    reference.set("before");
    Pile pile = new Pile(pool, "pile");
    try (Worker worker = pool.worker("worker")) {
      worker.run(
          5,
          m -> {
            pile.add(3, m.at("add"));
            reference.set(reference.get(m.at("get")) + " and after", m.at("set"));
          });
    }
  }
}
