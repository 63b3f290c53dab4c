package dev.memento.testkit.schedule;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that makes one run differ from another. Wherever it has no event, the running thread goes on,
 * and when that ends the next in order runs.
 *
 * @param events what happens, in order
 * @param batch how many blocks the heap caches and retires before it reuses them
 * @param machineSeed picks the machine: how its clock misbehaves, 0 for not at all, and the sizes
 *     of its log and shadow
 */
public record Plan(List<Event> events, int batch, long machineSeed) implements Strategy {
  /** No switch and no fault, with each freed block reused at once. */
  public static final Plan QUIET = new Plan(List.of(), 1, 0);

  private static final String PREFIX = "plan";

  /** Returns this plan with other events. */
  public Plan with(List<Event> other) {
    return new Plan(other, batch, machineSeed);
  }

  /** Returns this plan with one more event. */
  public Plan then(Event event) {
    List<Event> more = new ArrayList<>(events);
    more.add(event);
    return with(more);
  }

  @Override
  public @Nullable Event decide(Point point) {
    for (Event event : events) {
      if (event.turn() == point.turn() && event.actor() == point.actor()) {
        return event;
      }
    }
    return null;
  }

  /** Returns the plan as one word, which is safe in a shell. */
  public String encode() {
    return PREFIX
        + batch
        + "."
        + machineSeed
        + events.stream().map(event -> "," + encode(event)).collect(joining());
  }

  /** Returns whether {@code text} looks like the result of {@link #encode}. */
  public static boolean isEncoded(String text) {
    return text.startsWith(PREFIX);
  }

  /** Returns the plan that {@code text} encodes. */
  public static Plan decode(String text) {
    String[] parts = text.substring(PREFIX.length()).split(",", -1);
    List<Event> events = new ArrayList<>();
    for (int i = 1; i < parts.length; i++) {
      String[] fields = parts[i].split("\\.", -1);
      Map<Long, Integer> losses = new TreeMap<>();
      for (int at = 4; at < fields.length; at += 2) {
        losses.put(Long.parseLong(fields[at]), Integer.parseInt(fields[at + 1]));
      }
      events.add(
          new Event(
              Integer.parseInt(fields[0]),
              Integer.parseInt(fields[1]),
              Event.Kind.valueOf(fields[2]),
              Integer.parseInt(fields[3]),
              losses));
    }
    String[] head = parts[0].split("\\.", -1);
    return new Plan(events, Integer.parseInt(head[0]), Long.parseLong(head[1]));
  }

  private static String encode(Event event) {
    return "%s.%s.%s.%s".formatted(event.actor(), event.turn(), event.kind(), event.next())
        + event.losses().entrySet().stream()
            .map(loss -> "." + loss.getKey() + "." + loss.getValue())
            .collect(joining());
  }
}
