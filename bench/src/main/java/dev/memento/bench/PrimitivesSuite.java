package dev.memento.bench;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.MapSide;
import dev.memento.bench.workload.CasWords;
import dev.memento.bench.workload.ListMix;
import java.util.List;
import java.util.TreeSet;

/** The paper's workloads for the detectable CAS and for the list, on emulated persistent memory. */
final class PrimitivesSuite implements JmhSuite {
  @Override
  public Plan plan(Settings settings) {
    Planner plan = new Planner(settings);
    String side = MapSide.PMEM.label();
    Timing timing = Timing.steady(settings, 1, 200, 3, 100);
    Case floor = plan.fenceFloor(timing);
    for (int words : new TreeSet<>(List.of(1, 1000, settings.scaled(Planner.MILLION)))) {
      String work = "CAS on " + Planner.count(words) + (words == 1 ? " word" : " words");
      for (int threads : Planner.THREADS) {
        Case cas = plan.add("CAS", work, side, threads, new CasWords(words), timing);
        if (threads == 1) {
          plan.show(cas, floor);
        }
      }
    }
    for (int insertPercent : List.of(15, 35)) {
      for (int range : List.of(20, 100, 500, 2000)) {
        String work = "list, " + 2 * insertPercent + "% updates, " + range + " keys";
        for (int threads : Planner.THREADS) {
          plan.add("list", work, side, threads, new ListMix(range, insertPercent), timing);
        }
      }
    }
    return plan.plan("Primitives");
  }
}
