package dev.memento.testkit.search;

import dev.memento.testkit.schedule.Event;
import dev.memento.testkit.schedule.Plan;
import dev.memento.testkit.schedule.Violation;
import dev.memento.testkit.simulation.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Takes from a failing plan all that the same checker's failure does not need. */
public final class Shrinker {
  private final Laboratory laboratory;
  private final Violation.Checker checker;
  private Plan smallest;
  private int runs;

  private Shrinker(Laboratory laboratory, Plan plan, Violation.Checker checker) {
    this.laboratory = laboratory;
    this.checker = checker;
    smallest = plan;
  }

  /** Returns a plan that fails {@code checker} as {@code plan} does, with as little as it can. */
  public static Plan shrink(Laboratory laboratory, Plan plan, Violation.Checker checker) {
    Shrinker shrinker = new Shrinker(laboratory, plan, checker);
    shrinker.thinOut();
    shrinker.searchAfresh();
    return shrinker.smallest;
  }

  private void thinOut() {
    for (Plan before = null; !smallest.equals(before); ) {
      before = smallest;
      round();
    }
  }

  /**
   * Dropping an event shifts the later ones, so thinning can get stuck on a plan that has a much
   * shorter relative. This looks for one among the plans with a single fault of the same kinds.
   */
  private void searchAfresh() {
    List<Event.Kind> kinds = smallest.events().stream().map(Event::kind).distinct().toList();
    int budget = laboratory.shrinkingRuns();
    for (int preemptions = 0; preemptions + 1 < smallest.events().size(); preemptions++) {
      Explorer explorer = new Explorer(laboratory::run, new Bounds(preemptions, 1, kinds));
      while (explorer.hasNext()) {
        Result result = explorer.next();
        if (fails(result) && result.plan().events().size() < smallest.events().size()) {
          smallest = result.plan();
          thinOut();
          return;
        } else if (--budget == 0) {
          return;
        }
      }
    }
  }

  private boolean fails(Result result) {
    Violation violation = result.violation();
    return violation != null && violation.checker() == checker;
  }

  private void round() {
    attempt(new Plan(smallest.events(), smallest.batch(), 0));
    attempt(new Plan(smallest.events(), 1, smallest.machineSeed()));
    thin(smallest.events(), smallest::with);
    for (int i = 0; i < smallest.events().size(); i++) {
      int index = i;
      Plan base = smallest;
      thin(
          List.copyOf(base.events().get(i).losses().entrySet()),
          losses -> withLosses(base, index, losses));
    }
  }

  /** Tries without ever shorter stretches of {@code items}, from the end. */
  private <T> void thin(List<T> items, Function<List<T>, Plan> planOf) {
    List<T> kept = items;
    for (int stretch = items.size(); stretch > 0; stretch = stretch == 3 ? 2 : stretch / 2) {
      int stride = stretch == 2 ? 1 : stretch; // A switch and its return go together.
      for (int from = kept.size() - stretch; from >= 0; ) {
        List<T> fewer = new ArrayList<>(kept);
        fewer.subList(from, from + stretch).clear();
        if (attempt(planOf.apply(fewer))) {
          kept = fewer;
        }
        from = Math.min(from - stride, kept.size() - stretch);
      }
    }
  }

  private boolean attempt(Plan candidate) {
    if (candidate.equals(smallest) || ++runs > laboratory.shrinkingRuns()) {
      return false;
    }
    Result result = laboratory.run(candidate, candidate);
    boolean stillFails = fails(result);
    if (stillFails) {
      smallest = result.plan();
    }
    return stillFails;
  }

  private static Plan withLosses(Plan plan, int index, List<Map.Entry<Long, Integer>> losses) {
    Map<Long, Integer> map = new TreeMap<>();
    losses.forEach(loss -> map.put(loss.getKey(), loss.getValue()));
    List<Event> events = new ArrayList<>(plan.events());
    events.set(index, events.get(index).losing(map));
    return plan.with(events);
  }
}
