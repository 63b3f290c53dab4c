package dev.memento.testkit;

import dev.memento.Durability;
import dev.memento.testkit.schedule.Event;
import dev.memento.testkit.schedule.Plan;
import dev.memento.testkit.schedule.Violation;
import dev.memento.testkit.search.Bounds;
import dev.memento.testkit.search.Explorer;
import dev.memento.testkit.search.Laboratory;
import dev.memento.testkit.search.RandomStrategy;
import dev.memento.testkit.search.Shrinker;
import dev.memento.testkit.simulation.Result;
import dev.memento.testkit.simulation.Storage;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Scenario} many times on simulated persistent memory or a simulated disk, switching
 * threads and crashing them, and checks each run. The same settings always give the same runs,
 * within one release. Immutable.
 *
 * <p>A {@link CrashTest} method gets one as a parameter; elsewhere, start from {@link #create}.
 */
public final class CrashKit {
  static final String SEED_PROPERTY = "memento.seed";

  private final int runs;
  private final long seed;
  private final List<Fault> faults;
  private final Storage storage;
  private final @Nullable String replay;

  private CrashKit(
      int runs, long seed, List<Fault> faults, Storage storage, @Nullable String replay) {
    this.runs = runs;
    this.seed = seed;
    this.faults = faults;
    this.storage = storage;
    this.replay = replay;
  }

  /** Returns a kit that makes 1,000 random runs from seed 0, with all faults mixed. */
  public static CrashKit create() {
    return new CrashKit(1000, 0, List.of(), Storage.PERSISTENT_MEMORY, null).faults(Fault.values());
  }

  /** Returns this kit with another number of random runs. */
  public CrashKit runs(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("runs must be at least 1, not " + count);
    }
    return new CrashKit(count, seed, faults, storage, replay);
  }

  /** Returns this kit with another seed, from which each run's own is drawn. */
  public CrashKit seed(long value) {
    return new CrashKit(runs, value, faults, storage, replay);
  }

  /** Returns this kit with only these faults. With none, it only switches threads. */
  public CrashKit faults(Fault... allowed) {
    return new CrashKit(runs, seed, List.of(allowed), storage, replay);
  }

  /**
   * Returns this kit with the pool on a simulated disk, under its redo log. In {@link
   * Durability#BUFFERED}, a crash may take back calls that were not synced, and workers run those
   * again.
   *
   * @throws IllegalArgumentException for {@link Durability#PROCESS_SAFE}, which has no log
   */
  public CrashKit onDisk(Durability durability) {
    Storage disk =
        switch (durability) {
          case POWER_SAFE -> Storage.DISK;
          case BUFFERED -> Storage.BUFFERED_DISK;
          case PROCESS_SAFE ->
              throw new IllegalArgumentException(
                  "PROCESS_SAFE has no log; to test it, leave Fault.POWER_CUT out instead");
        };
    return new CrashKit(runs, seed, faults, disk, replay);
  }

  /** Returns this kit, making only the one run that a {@link CrashTestFailure#seed} stands for. */
  public CrashKit replay(String failureSeed) {
    return new CrashKit(runs, seed, faults, storage, failureSeed);
  }

  /**
   * Checks a scenario by random search.
   *
   * @throws CrashTestFailure for the first run that a checker rejects
   */
  public Coverage check(Scenario<?, ?> scenario) {
    return check(() -> scenario);
  }

  /**
   * Checks a scenario that is built anew for each run, so that its lambdas can share state that
   * stands for the outside world and outlives crashes.
   */
  public Coverage check(Supplier<? extends Scenario<?, ?>> scenarios) {
    try (Laboratory laboratory = new Laboratory(() -> scenarios.get().script(), storage)) {
      Coverage coverage = new Coverage();
      int length = quietLength(laboratory);
      if (replay != null) {
        accept(laboratory, replay, runSeed(laboratory, replay, length), coverage);
        return coverage;
      }
      SplittableRandom seeds = new SplittableRandom(seed);
      for (int i = 0; i < runs; i++) {
        String runSeed = Long.toHexString(seeds.nextLong());
        accept(laboratory, runSeed, runSeed(laboratory, runSeed, length), coverage);
      }
      return coverage;
    }
  }

  /**
   * Checks every run with up to so many preemptions and faults. The number of runs is about the
   * scenario's length to the power of their sum, so keep both the scenario and that sum small.
   *
   * @throws CrashTestFailure for the first run that a checker rejects
   */
  public Coverage checkExhaustively(int preemptions, int maxFaults, Scenario<?, ?> scenario) {
    return checkExhaustively(preemptions, maxFaults, () -> scenario);
  }

  /** Checks exhaustively a scenario that is built anew for each run. */
  public Coverage checkExhaustively(
      int preemptions, int maxFaults, Supplier<? extends Scenario<?, ?>> scenarios) {
    if (preemptions < 0 || maxFaults < 0) {
      throw new IllegalArgumentException(
          "Bounds must not be negative: " + preemptions + " preemptions, " + maxFaults + " faults");
    }
    if (replay != null) {
      return check(scenarios);
    }
    try (Laboratory laboratory = new Laboratory(() -> scenarios.get().script(), storage)) {
      Coverage coverage = new Coverage();
      Explorer explorer =
          new Explorer(laboratory::run, new Bounds(preemptions, maxFaults, kinds()));
      explorer.forEachRemaining(result -> accept(laboratory, null, result, coverage));
      return coverage;
    }
  }

  private List<Event.Kind> kinds() {
    return Stream.of(Fault.values())
        .filter(fault -> faults.contains(fault) && fault.appliesTo(storage))
        .map(fault -> fault.kind)
        .toList();
  }

  private Result runSeed(Laboratory laboratory, String runSeed, int length) {
    RandomStrategy strategy;
    Plan plan;
    try {
      strategy =
          Plan.isEncoded(runSeed)
              ? null
              : new RandomStrategy(Long.parseUnsignedLong(runSeed, 16), kinds(), length);
      plan = strategy == null ? Plan.decode(runSeed) : strategy.background();
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      throw new IllegalArgumentException("Not the seed of a failure: " + runSeed, malformed);
    }
    return laboratory.run(plan, strategy == null ? plan : strategy);
  }

  private static int quietLength(Laboratory laboratory) {
    AtomicInteger points = new AtomicInteger();
    Result quiet =
        laboratory.run(
            Plan.QUIET,
            point -> {
              points.incrementAndGet();
              return null;
            });
    accept(laboratory, null, quiet, new Coverage());
    return points.get();
  }

  /** Counts a run, or throws if it failed. A run without a seed is named by its plan. */
  private static void accept(
      Laboratory laboratory, @Nullable String runSeed, Result result, Coverage coverage) {
    Violation violation = result.violation();
    if (violation == null) {
      coverage.count(result.plan());
      return;
    }
    Plan shrunk = Shrinker.shrink(laboratory, result.plan(), violation.checker());
    Result traced = laboratory.trace(shrunk);
    Violation again = traced.violation();
    throw new CrashTestFailure(
        runSeed != null ? runSeed : shrunk.encode(),
        again != null ? again : violation,
        again != null
            ? traced.trace()
            : "None: the run did not repeat, so the scenario is not deterministic.");
  }
}
