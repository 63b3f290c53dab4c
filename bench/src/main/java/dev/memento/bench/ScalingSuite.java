package dev.memento.bench;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.MapSide;
import java.util.List;
import java.util.function.IntFunction;

/** How the map's rate goes with the number of threads. The targets are those of two cores. */
final class ScalingSuite implements JmhSuite {
  private static final double TWO_OVER_ONE = 1.6;

  @Override
  public Plan plan(Settings settings) {
    Planner plan = new Planner(settings);
    Timing timing = Timing.steady(settings, 2, 400, 3, 250);
    for (MapSide side : List.of(MapSide.PMEM, MapSide.PROCESS_SAFE)) {
      compare(plan, threads -> plan.growth(side, threads, 2, 400_000, 2));
      compare(plan, threads -> plan.gets(side, threads, timing));
    }
    return plan.plan("Scaling");
  }

  private static void compare(Planner plan, IntFunction<Case> byThreads) {
    Case one = byThreads.apply(1);
    Case two = byThreads.apply(2);
    plan.atLeast(TWO_OVER_ONE, two, one);
    plan.atLeast(Planner.NO_COLLAPSE, byThreads.apply(8), two);
  }
}
