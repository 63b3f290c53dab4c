package dev.memento.bench;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.MapSide;
import dev.memento.bench.workload.MapLoad;
import dev.memento.bench.workload.MapMix;
import dev.memento.bench.workload.MapMix.Blend;
import dev.memento.bench.workload.Recipe;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The paper's seven workloads on maps of two sizes. Each side loads each size once. */
final class MapsSuite implements JmhSuite {
  /** What the large map keeps of the small one's rate, if the cost is near flat. */
  private static final double NEAR_FLAT = 0.75;

  private static final int SMALL = Planner.MILLION;
  private static final int LARGE = 10 * Planner.MILLION;

  private record Cell(MapSide side, int keys, Blend blend, boolean skewed, int threads) {
    boolean isOurs() {
      return side == MapSide.PMEM || side == MapSide.PROCESS_SAFE;
    }

    boolean isPlain() {
      return !skewed && threads == 1;
    }

    boolean showsFlatness() {
      return isOurs() && isPlain() && (blend == Blend.POSITIVE_SEARCH || blend == Blend.INSERT);
    }
  }

  @Override
  public Plan plan(Settings settings) {
    Planner plan = new Planner(settings);
    Map<Cell, Case> grid = new LinkedHashMap<>();
    for (MapSide side :
        List.of(
            MapSide.PMEM,
            MapSide.LLPL,
            MapSide.PROCESS_SAFE,
            MapSide.CHRONICLE,
            MapSide.CONCURRENT_HASH_MAP)) {
      cells(side, SMALL).forEach(cell -> grid.put(cell, add(plan, settings, cell)));
      if (side != MapSide.LLPL) { // Its load alone would take more than a minute.
        int keys = settings.scaled(LARGE);
        String work = "map insert, growing to " + Planner.count(keys);
        plan.add("map", work, side.label(), 1, new MapLoad(side, keys), Timing.once(keys));
        cells(side, LARGE).forEach(cell -> grid.put(cell, add(plan, settings, cell)));
      }
    }
    grid.forEach(
        (cell, subject) -> {
          Case small = grid.get(new Cell(cell.side, SMALL, cell.blend, cell.skewed, cell.threads));
          if (cell.showsFlatness() && cell.keys == LARGE && small != null) {
            plan.atLeast(NEAR_FLAT, subject, small);
          }
          MapSide rival = cell.side == MapSide.PMEM ? MapSide.LLPL : MapSide.CHRONICLE;
          Case peer = grid.get(new Cell(rival, cell.keys, cell.blend, cell.skewed, cell.threads));
          if (cell.isOurs() && cell.isPlain() && peer != null) {
            plan.show(subject, peer);
          }
        });
    return plan.plan("Maps");
  }

  private static List<Cell> cells(MapSide side, int keys) {
    List<Cell> cells = new ArrayList<>();
    for (Blend blend : Blend.values()) {
      for (boolean skewed : List.of(false, true)) {
        for (int threads : Planner.THREADS) {
          cells.add(new Cell(side, keys, blend, skewed, threads));
        }
      }
    }
    return cells.stream().filter(cell -> cell.isOurs() || !cell.skewed).toList();
  }

  private static Case add(Planner plan, Settings settings, Cell cell) {
    int keys = Math.max(5, settings.scaled(cell.keys));
    int samples = cell.showsFlatness() ? 12 : 3;
    int steps = cell.side == MapSide.LLPL ? 8000 : 40_000;
    Timing timing =
        cell.blend.updates()
            ? Timing.counted(settings, 1, steps, samples, steps)
            : Timing.steady(settings, 1, 80, samples, 50);
    String work =
        String.join(
            ", ", cell.blend.label(), cell.skewed ? "skewed" : "uniform", Planner.count(keys));
    Recipe recipe = new MapMix(cell.side, keys, cell.blend, cell.skewed);
    return plan.add("map", work, cell.side.label(), cell.threads, recipe, timing);
  }
}
