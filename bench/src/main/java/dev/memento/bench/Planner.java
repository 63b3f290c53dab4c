package dev.memento.bench;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.Comparison;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.MapSide;
import dev.memento.bench.side.QueueSide;
import dev.memento.bench.workload.FenceFloor;
import dev.memento.bench.workload.MapGrowth;
import dev.memento.bench.workload.MapInsert;
import dev.memento.bench.workload.MapMix;
import dev.memento.bench.workload.QueuePairs;
import dev.memento.bench.workload.Recipe;
import dev.memento.bench.workload.SyncFloor;
import java.util.ArrayList;
import java.util.List;

/** Gathers the cases and comparisons of a suite, and makes the cases that several suites have. */
final class Planner {
  static final List<Integer> THREADS = List.of(1, 2, 8);
  static final int MILLION = 1_000_000;

  /** What eight threads keep of the rate of two, if they do not collapse. */
  static final double NO_COLLAPSE = 0.8;

  private final Settings settings;
  private final List<Case> cases = new ArrayList<>();
  private final List<Comparison> comparisons = new ArrayList<>();

  Planner(Settings settings) {
    this.settings = settings;
  }

  /** Adds a case. It shares its JVMs with the others of that side and family. */
  Case add(String family, String work, String side, int threads, Recipe recipe, Timing timing) {
    Case added = new Case(work, side, threads, family + ", " + side, recipe, timing);
    cases.add(added);
    return added;
  }

  Case pairs(QueueSide side, int threads, Timing timing) {
    return add("queue", "offer + poll", side.label(), threads, new QueuePairs(side, null), timing);
  }

  Case syncedInserts(MapSide side, int threads, Timing timing) {
    return add("map", "map insert", side.label(), threads, new MapInsert(side), timing);
  }

  /** Adds the growth of a map from nothing to a million keys. */
  Case growth(MapSide side, int threads, int forks, int warmUpKeys, int samples) {
    Timing timing = Timing.counted(settings, forks, warmUpKeys, samples, MILLION);
    String work = "map insert, growing to " + count(timing.sampleSize());
    return add("map", work, side.label(), threads, new MapGrowth(side), timing);
  }

  /** Adds gets of present keys from a map of a million. */
  Case gets(MapSide side, int threads, Timing timing) {
    int keys = settings.scaled(MILLION);
    Recipe recipe = new MapMix(side, keys, MapMix.Blend.POSITIVE_SEARCH, /* skewed= */ false);
    return add("map", "map get, " + count(keys) + " keys", side.label(), threads, recipe, timing);
  }

  Case syncFloor(Timing timing) {
    return add("disk", "4 KiB overwrite + fdatasync", "the floor", 1, new SyncFloor(), timing);
  }

  Case fenceFloor(Timing timing) {
    return add("memory", "store + clwb + sfence", "the floor", 1, new FenceFloor(), timing);
  }

  void atLeast(double target, Case subject, Case baseline) {
    comparisons.add(Comparison.atLeast(target, subject, baseline));
  }

  void show(Case subject, Case baseline) {
    comparisons.add(Comparison.untargeted(subject, baseline));
  }

  Plan plan(String title) {
    return new Plan(title, List.copyOf(cases), List.copyOf(comparisons));
  }

  /** Writes a number briefly. */
  static String count(int number) {
    if (number % MILLION == 0) {
      return number / MILLION + "M";
    }
    return number % 1000 == 0 ? number / 1000 + "k" : Integer.toString(number);
  }
}
