package dev.memento.testkit.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Compares the checker with brute force, on histories written as in {@link OpacityTest}. The oracle
 * tries every order and every fate of the attempts in every prefix, and shares no code with it.
 */
class OpacityOracleTest {
  private static final int HISTORIES = 6000;

  @Test
  void agreesOnRandomHistories() {
    SplittableRandom random = new SplittableRandom(1);
    int opaque = 0;
    int onlyBuffered = 0;
    for (int i = 0; i < HISTORIES; i++) {
      List<String> events = randomHistory(random);
      TransactionHistory history = OpacityTest.parse(String.join(" ", events));
      boolean durable = isOpaque(events, false);
      boolean buffered = isOpaque(events, true);

      assertThat(Opacity.durable(history, OpacityTest.INITIAL).isEmpty())
          .as("%s", events)
          .isEqualTo(durable);
      assertThat(Opacity.buffered(history, OpacityTest.INITIAL).isEmpty())
          .as("%s", events)
          .isEqualTo(buffered);
      opaque += durable ? 1 : 0;
      onlyBuffered += buffered && !durable ? 1 : 0;
    }

    assertThat(opaque).isBetween(HISTORIES / 5, 4 * HISTORIES / 5);
    assertThat(onlyBuffered).isGreaterThan(HISTORIES / 200);
  }

  /** Reads mostly return what was once written, or too few histories would be nearly right. */
  private static List<String> randomHistory(SplittableRandom random) {
    List<String> events = new ArrayList<>();
    List<List<String>> running = new ArrayList<>();
    List<String> plausible = new ArrayList<>(List.of("x0", "y0", "z-"));
    for (int begun = 0; begun < 4 || !running.isEmpty(); ) {
      int dice = random.nextInt(20);
      if (dice == 0 || (running.isEmpty() && dice < 5)) {
        events.add("!");
        running.clear();
      } else if (dice == 5) {
        events.add("sync");
      } else if (begun < 4 && (running.isEmpty() || dice < 4)) {
        events.add(++begun + "B");
        running.add(randomAttempt(begun, plausible, random));
      } else {
        events.add(running.get(random.nextInt(running.size())).remove(0));
        running.removeIf(List::isEmpty);
      }
    }
    return events;
  }

  private static List<String> randomAttempt(
      int id, List<String> plausible, SplittableRandom random) {
    List<String> labels = new ArrayList<>();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      String written = "xxxxyyz".charAt(random.nextInt(7)) + "" + (1 + random.nextInt(2));
      switch (random.nextInt(12)) {
        case 0 -> labels.add(random.nextBoolean() ? "Mz" : "Fz");
        case 1, 2, 3, 4, 5 -> {
          labels.add("W" + written);
          plausible.add(written);
        }
        default -> labels.add("R" + plausible.get(random.nextInt(plausible.size())));
      }
    }
    "CS CS CS CS C C CA A"
        .split(" ", -1)[random.nextInt(8)]
        .chars()
        .forEach(c -> labels.add("" + (char) c));
    labels.replaceAll(label -> id + label);
    return labels;
  }

  private static boolean isOpaque(List<String> events, boolean buffered) {
    for (int length = 1; length <= events.size(); length++) {
      if (!fits(events.subList(0, length), "00-", buffered)) {
        return false;
      }
    }
    return true;
  }

  /** A memory is the values of x, y and z. */
  private static boolean fits(List<String> events, String memory, boolean buffered) {
    int crash = events.indexOf("!");
    List<String> era = crash < 0 ? events : events.subList(0, crash);
    List<Character> ids =
        era.stream().filter(it -> it.endsWith("B")).map(it -> it.charAt(0)).toList();
    for (List<Character> order : permutations(ids)) {
      for (int fates = 0; fates < 1 << order.size() && respectsTime(era, order); fates++) {
        List<String> memories = run(era, order, fates, memory);
        for (int kept = order.size(); memories != null && kept >= 0; kept--) {
          if (crash < 0
              || fits(events.subList(crash + 1, events.size()), memories.get(kept), buffered)) {
            return true;
          }
          if (!buffered || (kept > 0 && end(era, order.get(kept - 1)) < era.lastIndexOf("sync"))) {
            break;
          }
        }
      }
    }
    return false;
  }

  /** Returns the memory after each number of attempts, or null if that run is impossible. */
  private static List<String> run(
      List<String> era, List<Character> order, int fates, String start) {
    List<String> memories = new ArrayList<>(List.of(start));
    for (int i = 0; i < order.size(); i++) {
      char id = order.get(i);
      boolean visible = (fates >> i & 1) == 1;
      if (visible ? !era.contains(id + "C") || era.contains(id + "A") : era.contains(id + "S")) {
        return null;
      }
      char[] cells = memories.get(i).toCharArray();
      for (String event : era) {
        if (event.charAt(0) == id && event.length() > 2 && !perform(event, cells, visible)) {
          return null;
        }
      }
      memories.add(visible ? new String(cells) : memories.get(i));
    }
    return memories;
  }

  private static boolean perform(String event, char[] cells, boolean visible) {
    int cell = event.charAt(2) - 'x';
    char label = event.charAt(1);
    if (label == 'R') {
      return cells[cell] == event.charAt(3);
    }
    boolean allowed = label == 'M' ? cells[cell] == '-' : cells[cell] != '-';
    cells[cell] = label == 'M' ? '0' : label == 'F' ? '-' : event.charAt(3);
    return allowed || !visible;
  }

  private static boolean respectsTime(List<String> era, List<Character> order) {
    for (int early = 0; early < order.size(); early++) {
      for (int late = early + 1; late < order.size(); late++) {
        if (end(era, order.get(late)) < era.indexOf(order.get(early) + "B")) {
          return false;
        }
      }
    }
    return true;
  }

  private static int end(List<String> era, char id) {
    int end = Math.max(era.indexOf(id + "S"), era.indexOf(id + "A"));
    return end < 0 ? Integer.MAX_VALUE : end;
  }

  private static List<List<Character>> permutations(List<Character> ids) {
    if (ids.isEmpty()) {
      return List.of(List.of());
    }
    List<List<Character>> all = new ArrayList<>();
    for (List<Character> rest : permutations(ids.subList(1, ids.size()))) {
      for (int at = 0; at <= rest.size(); at++) {
        List<Character> order = new ArrayList<>(rest);
        order.add(at, ids.get(0));
        all.add(order);
      }
    }
    return all;
  }
}
