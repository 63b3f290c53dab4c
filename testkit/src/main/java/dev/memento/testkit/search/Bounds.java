package dev.memento.testkit.search;

import dev.memento.testkit.memory.PendingWord;
import dev.memento.testkit.schedule.Access;
import dev.memento.testkit.schedule.Event;
import dev.memento.testkit.schedule.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The choices of an exhaustive search. It leaves out points that add nothing: a preemption or stall
 * before an access that no other thread can see, a kill before anything but a write or a fence, and
 * a power cut before anything but a fence, where memory can be left in all the states that it could
 * earlier.
 *
 * @param preemptions the most preemptions in a run
 * @param faults the most faults in a run
 * @param kinds the faults to try
 */
public record Bounds(int preemptions, int faults, List<Event.Kind> kinds)
    implements Explorer.Choices {
  /** Up to this many memory states at a power cut, all are tried. */
  private static final int ALL_STATES = 64;

  /** Up to this many pending words, each is a piece; more are cut into a few stretches. */
  private static final int MAX_WORDS = 128;

  private static final int STRETCHES = 8;

  @Override
  public List<Event> at(Point point, Explorer.Spent spent) {
    List<Event> events = new ArrayList<>();
    Access access = point.access();
    boolean preemptible = spent.preemptions() < preemptions && access.isShared();
    if (point.justDispatched() || (preemptible && !point.justSwitchedTo())) {
      point.others().forEach(other -> events.add(point.switchTo(other)));
    }
    if (spent.faults() < faults && access != Access.LOCK) {
      for (Event.Kind kind : kinds) {
        addFaults(point, point.fault(kind), events);
      }
    }
    return events;
  }

  private static void addFaults(Point point, Event fault, List<Event> events) {
    Access access = point.access();
    boolean matters =
        switch (fault.kind()) {
          case THREAD_CRASH, THREAD_LOSS -> point.actor() != 0;
          case STALL -> point.actor() != 0 && access.isShared();
          case KILL -> access.isWrite() || access.isFence();
          case POWER_CUT -> access.isFence();
          case DISK_ERROR, DISK_FULL -> access == Access.DISK;
          case SWITCH -> false;
        };
    if (matters && fault.kind() == Event.Kind.POWER_CUT) {
      lossesOf(point.pending()).forEach(losses -> events.add(fault.losing(losses)));
    } else if (matters) {
      events.add(fault);
    }
  }

  /** All states if they are few; else nothing or all lost, and each piece lost or kept alone. */
  private static List<Map<Long, Integer>> lossesOf(List<PendingWord> pending) {
    double states = pending.stream().mapToDouble(w -> w.values().size()).reduce(1, (a, b) -> a * b);
    List<Map<Long, Integer>> all = new ArrayList<>(List.of(Map.of()));
    Map<Long, Integer> everything = oldest(pending);
    if (states > ALL_STATES) {
      all.add(everything);
    }
    if (pending.size() > MAX_WORDS) {
      for (int i = 0; i < STRETCHES; i++) {
        Map<Long, Integer> stretch =
            oldest(
                pending.subList(
                    i * pending.size() / STRETCHES, (i + 1) * pending.size() / STRETCHES));
        Map<Long, Integer> rest = new TreeMap<>(everything);
        rest.keySet().removeAll(stretch.keySet());
        all.addAll(List.of(stretch, rest));
      }
      return all;
    }
    for (PendingWord word : pending) {
      List<Map<Long, Integer>> bases = states > ALL_STATES ? List.of(Map.of()) : List.copyOf(all);
      for (int back = 1; back < word.values().size(); back++) {
        for (Map<Long, Integer> base : bases) {
          all.add(with(base, word.address(), back));
        }
      }
      if (states > ALL_STATES) {
        all.add(with(everything, word.address(), 0));
      }
    }
    return all;
  }

  private static Map<Long, Integer> oldest(List<PendingWord> words) {
    Map<Long, Integer> losses = new TreeMap<>();
    words.forEach(word -> losses.put(word.address(), word.values().size() - 1));
    return losses;
  }

  private static Map<Long, Integer> with(Map<Long, Integer> losses, long address, int back) {
    Map<Long, Integer> changed = new TreeMap<>(losses);
    changed.put(address, back);
    return changed;
  }
}
