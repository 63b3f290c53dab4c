package dev.memento.bench;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.Comparison;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.MapSide;
import dev.memento.bench.side.QueueSide;
import dev.memento.bench.workload.MapInsert;
import dev.memento.bench.workload.MapLoad;
import dev.memento.bench.workload.QueuePairs;
import dev.memento.bench.workload.SyncFloor;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The modes that survive power loss on an ordinary disk, beside RocksDB and SQLite. */
final class DiskSuite implements JmhSuite {
  private static final int MANY = 32;

  @Override
  public Plan plan(Settings settings) {
    Timing timing =
        settings.quick() ? Timing.steady(1, 1000, 5, 400) : Timing.steady(2, 8000, 5, 1000);
    // The compiler's thread gets only its share of the processors, and so takes longer.
    Timing crowded = settings.quick() ? timing : Timing.steady(2, 16_000, 5, 1000);
    Case floor =
        new Case("4 KiB overwrite + fdatasync", "the floor", 1, SyncFloor.class, Map.of(), timing);
    Case insert = insert(MapSide.POWER_SAFE, 1, timing);
    Case rocks = insert(MapSide.ROCKSDB_SYNC, 1, timing);
    Case inserts = insert(MapSide.POWER_SAFE, MANY, crowded);
    Case rocksMany = insert(MapSide.ROCKSDB_SYNC, MANY, crowded);
    Case pair = pairs(QueueSide.POWER_SAFE, 1, timing);
    Case sqlite = pairs(QueueSide.SQLITE, 1, timing);
    Case pairs = pairs(QueueSide.POWER_SAFE, MANY, crowded);
    Case load = load(MapSide.BUFFERED, settings);
    Case rocksLoad = load(MapSide.ROCKSDB_NO_SYNC, settings);
    Case rocksManualLoad = load(MapSide.ROCKSDB_MANUAL_FLUSH, settings);
    return new Plan(
        "Disk",
        List.of(
            floor,
            insert,
            rocks,
            inserts,
            rocksMany,
            pair,
            sqlite,
            pairs,
            load,
            rocksLoad,
            rocksManualLoad),
        List.of(
            Comparison.untargeted(insert, floor),
            Comparison.atLeast(1, insert, rocks),
            Comparison.atLeast(10, inserts, insert),
            Comparison.untargeted(inserts, rocksMany),
            Comparison.atLeast(1, pair, sqlite),
            Comparison.atLeast(10, pairs, pair),
            Comparison.atLeast(4, load, rocksLoad),
            Comparison.untargeted(load, rocksManualLoad)));
  }

  private static Case insert(MapSide side, int threads, Timing timing) {
    return new Case(
        "map insert", side.label(), threads, MapInsert.class, Map.of("side", side.name()), timing);
  }

  private static Case pairs(QueueSide side, int threads, Timing timing) {
    return new Case(
        "offer + poll",
        side.label(),
        threads,
        QueuePairs.class,
        Map.of("side", side.name()),
        timing);
  }

  private static Case load(MapSide side, Settings settings) {
    int keys = settings.scaled(settings.quick() ? 250_000 : 1_000_000);
    return new Case(
        String.format(Locale.ROOT, "load of %,d keys, per key", keys),
        side.label(),
        1,
        MapLoad.class,
        Map.of("side", side.name(), "keys", Integer.toString(keys)),
        settings.quick() ? Timing.shots(1, 3, keys) : Timing.shots(2, 2, keys));
  }
}
