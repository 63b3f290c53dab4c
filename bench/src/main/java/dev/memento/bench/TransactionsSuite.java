package dev.memento.bench;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Timing;
import dev.memento.bench.side.DatabaseSide;
import dev.memento.bench.workload.LocationUpdates;
import dev.memento.bench.workload.MapGrowth;
import dev.memento.bench.workload.MapInsert;
import dev.memento.bench.workload.Recipe;
import dev.memento.bench.workload.Transfers;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Bank transfers, ordered inserts and TATP's location update, beside LLPL and SQLite. */
final class TransactionsSuite implements JmhSuite {
  private static final String FAMILY = "transactions";
  private static final int ACCOUNTS = 10_000;
  private static final int KEYS = 100_000;
  private static final int SUBSCRIBERS = 100_000;

  @Override
  public Plan plan(Settings settings) {
    Planner plan = new Planner(settings);
    List<Case> llpl = add(plan, settings, DatabaseSide.LLPL, 2);
    for (DatabaseSide side : List.of(DatabaseSide.TML, DatabaseSide.NOREC, DatabaseSide.LOCKS)) {
      pair(add(plan, settings, side, 2), llpl, (ours, peer) -> plan.atLeast(2, ours, peer));
    }
    pair(add(plan, settings, DatabaseSide.NOREC_STEP, 1), llpl, plan::show);
    List<Case> buffered = add(plan, settings, DatabaseSide.BUFFERED, 2);
    pair(
        buffered,
        add(plan, settings, DatabaseSide.PROCESS_SAFE, 2),
        (logged, mapped) -> plan.atLeast(0.75, logged, mapped));
    pair(buffered, add(plan, settings, DatabaseSide.SQLITE_NORMAL, 1), plan::show);
    pair(
        add(plan, settings, DatabaseSide.POWER_SAFE, 1),
        add(plan, settings, DatabaseSide.SQLITE_FULL, 1),
        plan::show);
    return plan.plan("Transactions");
  }

  private static List<Case> add(Planner plan, Settings settings, DatabaseSide side, int forks) {
    Timing steady = Timing.steady(settings, forks, 400, 3, 150);
    int accounts = Math.max(2, settings.scaled(ACCOUNTS));
    int subscribers = settings.scaled(SUBSCRIBERS);
    String transfer = "bank transfer, " + Planner.count(accounts) + " accounts";
    String update = "location update, " + Planner.count(subscribers) + " subscribers";
    Recipe transfers = new Transfers(side, accounts);
    return List.of( // The inserts go first, since they warm up the most code.
        addInserts(plan, settings, side, forks, steady),
        plan.add(FAMILY, update, side.label(), 1, new LocationUpdates(side, subscribers), steady),
        plan.add(FAMILY, transfer, side.label(), 1, transfers, steady),
        plan.add(FAMILY, transfer, side.label(), 2, transfers, steady));
  }

  private static Case addInserts(
      Planner plan, Settings settings, DatabaseSide side, int forks, Timing steady) {
    if (side == DatabaseSide.POWER_SAFE || side == DatabaseSide.SQLITE_FULL) {
      return plan.add(FAMILY, "ordered insert", side.label(), 1, new MapInsert(side), steady);
    }
    Timing timing =
        side == DatabaseSide.SQLITE_NORMAL
            ? Timing.counted(settings, forks, KEYS / 5, 2, KEYS)
            : Timing.counted(settings, forks, 2 * KEYS, 3, KEYS);
    String work = "ordered insert, growing to " + Planner.count(timing.sampleSize());
    return plan.add(FAMILY, work, side.label(), 1, new MapGrowth(side), timing);
  }

  private static void pair(List<Case> subjects, List<Case> baselines, BiConsumer<Case, Case> each) {
    IntStream.range(0, subjects.size())
        .forEach(i -> each.accept(subjects.get(i), baselines.get(i)));
  }
}
