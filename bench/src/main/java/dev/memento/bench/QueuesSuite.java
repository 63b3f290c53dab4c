package dev.memento.bench;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.QueueSide;
import dev.memento.bench.side.Scratch;
import dev.memento.bench.workload.QueueMix;
import dev.memento.bench.workload.QueuePairs;
import dev.memento.bench.workload.Recipe;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.QueueAlgorithm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's workloads on every queue. The default should be the fastest lock-free one of ours.
 */
final class QueuesSuite implements JmhSuite {
  private static final List<QueueSide> OTHERS =
      List.of(
          QueueSide.TRANSFORMED,
          QueueSide.PMDK,
          QueueSide.CHRONICLE,
          QueueSide.CONCURRENT_LINKED_QUEUE,
          QueueSide.JCTOOLS);

  /** One queue's cases of offer + poll, for each number of threads. */
  private record Pairs(List<Case> cases) {
    void show(Planner plan, Pairs baseline) {
      IntStream.range(0, cases.size()).forEach(i -> plan.show(cases.get(i), baseline.cases.get(i)));
    }

    void atLeastLevel(Planner plan, Pairs baseline) {
      IntStream.range(0, cases.size())
          .forEach(i -> plan.atLeast(1, cases.get(i), baseline.cases.get(i)));
    }
  }

  @Override
  public Plan plan(Settings settings) throws IOException {
    Planner plan = new Planner(settings);
    QueueAlgorithm usual = defaultAlgorithm(settings.memoryDir());
    Pairs pmem = addAlgorithms(plan, settings, QueueSide.PMEM, usual);
    Pairs mapped = addAlgorithms(plan, settings, QueueSide.PROCESS_SAFE, usual);
    for (QueueSide side : OTHERS) {
      Pairs ours = side == QueueSide.TRANSFORMED || side == QueueSide.PMDK ? pmem : mapped;
      ours.show(plan, add(plan, settings, side, null, 1));
    }
    return plan.plan("Queues");
  }

  /** Returns the pairs of the default. */
  private static Pairs addAlgorithms(
      Planner plan, Settings settings, QueueSide side, QueueAlgorithm usual) {
    Pairs subject = add(plan, settings, side, usual, 2);
    plan.atLeast(Planner.NO_COLLAPSE, subject.cases.get(2), subject.cases.get(1));
    for (QueueAlgorithm algorithm : EnumSet.complementOf(EnumSet.of(usual))) {
      if (algorithm == QueueAlgorithm.COMBINING) {
        subject.show(plan, add(plan, settings, side, algorithm, 1));
      } else {
        subject.atLeastLevel(plan, add(plan, settings, side, algorithm, 2));
      }
    }
    return subject;
  }

  private static Pairs add(
      Planner plan,
      Settings settings,
      QueueSide side,
      @Nullable QueueAlgorithm algorithm,
      int forksOfPairs) {
    String label = algorithm == null ? side.label() : side.label() + ", " + algorithm;
    Timing steady = Timing.steady(settings, forksOfPairs, 400, 3, 100);
    List<Case> pairs = new ArrayList<>();
    for (int threads : Planner.THREADS) {
      Recipe recipe = new QueuePairs(side, algorithm);
      pairs.add(plan.add("queue", "offer + poll", label, threads, recipe, steady));
    }
    boolean slow = side == QueueSide.TRANSFORMED || side == QueueSide.PMDK;
    int steps = slow ? 10_000 : 30_000;
    Timing counted = Timing.counted(settings, 1, steps, 3, steps);
    for (int percent : List.of(20, 50, 80)) {
      for (int threads : Planner.THREADS) {
        Recipe recipe = new QueueMix(side, algorithm, percent, counted.sampleSize());
        plan.add("queue", percent + "% offers", label, threads, recipe, counted);
      }
    }
    return new Pairs(pairs);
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
