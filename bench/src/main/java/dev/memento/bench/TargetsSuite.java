package dev.memento.bench;

import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.MapSide;
import dev.memento.bench.side.QueueSide;

/** The eight headline targets: one thread of ours beside the peer of each mode. */
final class TargetsSuite implements JmhSuite {
  @Override
  public Plan plan(Settings settings) {
    Planner plan = new Planner(settings);
    Timing memory = Timing.steady(settings, 3, 1200, 3, 250);
    Timing disk = Timing.steady(settings, 4, 2400, 3, 400);
    plan.fenceFloor(Timing.steady(settings, 1, 200, 4, 100));
    plan.atLeast(3, plan.pairs(QueueSide.PMEM, 1, memory), plan.pairs(QueueSide.PMDK, 1, memory));
    plan.atLeast(
        3,
        plan.growth(MapSide.PMEM, 1, 3, 400_000, 2),
        plan.growth(MapSide.LLPL, 1, 3, 120_000, 2));
    plan.atLeast(
        1,
        plan.pairs(QueueSide.PROCESS_SAFE, 1, memory),
        plan.pairs(QueueSide.CHRONICLE, 1, memory));
    plan.atLeast(
        1.5,
        plan.growth(MapSide.PROCESS_SAFE, 1, 3, 400_000, 2),
        plan.growth(MapSide.CHRONICLE, 1, 3, 400_000, 2));
    plan.atLeast(
        1.5, plan.gets(MapSide.PROCESS_SAFE, 1, memory), plan.gets(MapSide.CHRONICLE, 1, memory));
    plan.syncFloor(Timing.steady(settings, 1, 200, 4, 250));
    plan.atLeast(
        1,
        plan.syncedInserts(MapSide.POWER_SAFE, 1, disk),
        plan.syncedInserts(MapSide.ROCKSDB_SYNC, 1, disk));
    plan.atLeast(
        1, plan.pairs(QueueSide.POWER_SAFE, 1, disk), plan.pairs(QueueSide.SQLITE, 1, disk));
    // Last, since the disk is slow for a while after it.
    plan.atLeast(
        4,
        plan.growth(MapSide.BUFFERED, 1, 3, 400_000, 4),
        plan.growth(MapSide.ROCKSDB_NO_SYNC, 1, 3, 60_000, 2));
    return plan.plan("Targets");
  }
}
