package dev.memento.bench;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.MapSide;
import dev.memento.bench.side.QueueSide;
import java.util.List;

/** How threads share the syncs of an ordinary disk, beside RocksDB and the floor. */
final class DiskSuite implements JmhSuite {
  private static final int MANY = 32;

  @Override
  public Plan plan(Settings settings) {
    Planner plan = new Planner(settings);
    // The crowd goes first, since it makes the most calls, and so warms its JVM for the others.
    Timing crowded = Timing.steady(settings, 2, 12_000, 4, 600);
    Timing alone = Timing.steady(settings, 2, 600, 4, 600);
    Timing few = Timing.steady(settings, 1, 400, 4, 300);
    Case inserts = plan.syncedInserts(MapSide.POWER_SAFE, MANY, crowded);
    Case insert = plan.syncedInserts(MapSide.POWER_SAFE, 1, alone);
    Case rocksMany = plan.syncedInserts(MapSide.ROCKSDB_SYNC, MANY, crowded);
    Case rocks = plan.syncedInserts(MapSide.ROCKSDB_SYNC, 1, alone);
    Case pairs = plan.pairs(QueueSide.POWER_SAFE, MANY, crowded);
    Case pair = plan.pairs(QueueSide.POWER_SAFE, 1, alone);
    plan.show(insert, plan.syncFloor(alone));
    plan.show(insert, rocks);
    for (int threads : List.of(2, 8)) {
      plan.show(
          plan.syncedInserts(MapSide.POWER_SAFE, threads, few),
          plan.syncedInserts(MapSide.ROCKSDB_SYNC, threads, few));
      plan.pairs(QueueSide.POWER_SAFE, threads, few);
    }
    plan.show(inserts, rocksMany);
    plan.atLeast(10, inserts, insert);
    plan.atLeast(10, pairs, pair);
    plan.show(
        plan.growth(MapSide.BUFFERED, 1, 1, 400_000, 3),
        plan.growth(MapSide.ROCKSDB_MANUAL_FLUSH, 1, 1, 60_000, 3));
    plan.growth(MapSide.BUFFERED, 2, 1, 400_000, 3);
    plan.growth(MapSide.BUFFERED, 8, 1, 400_000, 3);
    return plan.plan("Disk");
  }
}
