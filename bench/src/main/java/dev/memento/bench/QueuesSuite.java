package dev.memento.bench;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.Comparison;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.QueueSide;
import dev.memento.bench.side.Scratch;
import dev.memento.bench.workload.QueuePairs;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.QueueAlgorithm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The queue algorithms against each other. The default should be the fastest lock-free one. */
final class QueuesSuite implements JmhSuite {
  @Override
  public Plan plan(Settings settings) throws IOException {
    Timing timing =
        settings.quick() ? Timing.steady(1, 1000, 5, 150) : Timing.steady(2, 2000, 5, 250);
    QueueAlgorithm usual = defaultAlgorithm(settings.dir());
    List<Case> cases = new ArrayList<>();
    List<Comparison> comparisons = new ArrayList<>();
    for (QueueSide side : List.of(QueueSide.PMEM, QueueSide.PROCESS_SAFE)) {
      for (int threads : List.of(1, 2, 8)) {
        Case subject = pairs(side, usual, threads, timing);
        for (QueueAlgorithm algorithm : QueueAlgorithm.values()) {
          Case other = pairs(side, algorithm, threads, timing);
          cases.add(other);
          if (algorithm != usual) {
            comparisons.add(
                algorithm == QueueAlgorithm.COMBINING
                    ? Comparison.untargeted(subject, other)
                    : Comparison.atLeast(1, subject, other));
          }
        }
      }
    }
    return new Plan("Queues", cases, comparisons);
  }

  private static Case pairs(QueueSide side, QueueAlgorithm algorithm, int threads, Timing timing) {
    return new Case(
        "offer + poll, " + side.label(),
        algorithm.name(),
        threads,
        QueuePairs.class,
        Map.of("side", side.name(), "algorithm", algorithm.name()),
        timing);
  }

  private static QueueAlgorithm defaultAlgorithm(Path dir) throws IOException {
    try (Scratch scratch = new Scratch(dir);
        Pool pool =
            Pool.builder(scratch.path().resolve("pool"))
                .durability(Durability.PROCESS_SAFE)
                .open()) {
      return PersistentQueue.open(pool, "queue", Codec.LONG).algorithm();
    }
  }
}
