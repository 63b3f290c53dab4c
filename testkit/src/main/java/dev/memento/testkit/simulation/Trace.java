package dev.memento.testkit.simulation;

import static java.util.stream.Collectors.joining;

import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Claims;
import dev.memento.testkit.memory.PendingWord;
import dev.memento.testkit.schedule.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The story of a run, for people. Only the final replay of a failure keeps one. */
final class Trace {
  private static final int INTERNAL_FRAMES = 2;
  private static final int LOST_WORDS_SHOWN = 24;

  /** In a row. A thread that never finishes would otherwise fill a million lines. */
  private static final int DETAILS_SHOWN = 200;

  private final boolean enabled;
  private final List<String> names;
  private final List<String> lines = new ArrayList<>();
  private final Map<Long, String> writers = new HashMap<>();

  /** The details since the last line that is not one, shown or not. */
  private int details;

  Trace(boolean enabled, List<String> names) {
    this.enabled = enabled;
    this.names = names;
  }

  void say(int actor, Supplier<String> what) {
    if (enabled) {
      endDetails();
      add(names.get(actor), what.get());
    }
  }

  /** Says what a thread does inside a call. */
  void detail(int actor, Supplier<String> what) {
    if (enabled && ++details <= DETAILS_SHOWN) {
      add(names.get(actor), "  " + what.get());
    }
  }

  void stored(long address) {
    if (enabled) {
      writers.put(address, site());
    }
  }

  void swapped(int actor, long address, long update, boolean succeeded) {
    if (enabled && address >= Claims.TABLE) { // Not the header's: growth and new names are noise.
      String outcome = succeeded ? "to 0x" + Long.toHexString(update) : "fails";
      detail(actor, () -> "CAS @" + address + " " + outcome + " in " + site());
    }
  }

  void befell(Event event, Supplier<List<PendingWord>> pending) {
    say(event.actor(), () -> describe(event) + " in " + site());
    if (enabled && event.kind() == Event.Kind.POWER_CUT) {
      List<PendingWord> lost =
          pending.get().stream()
              .filter(word -> event.losses().getOrDefault(word.address(), 0) > 0)
              .toList();
      lost.stream().limit(LOST_WORDS_SHOWN).forEach(word -> add("", loss(word, event)));
      addHidden(lost.size() - LOST_WORDS_SHOWN);
    }
  }

  /** Ends the story, and returns it. */
  String finish() {
    endDetails();
    return String.join("\n", lines);
  }

  private void endDetails() {
    addHidden(details - DETAILS_SHOWN);
    details = 0;
  }

  private void addHidden(int count) {
    if (count > 0) {
      add("", "  and " + count + " more");
    }
  }

  private void add(String name, String text) {
    lines.add("%-10s %s".formatted(name, text));
  }

  private String describe(Event event) {
    return switch (event.kind()) {
      case SWITCH -> "is preempted by " + names.get(event.next());
      case THREAD_CRASH -> "** THREAD CRASH";
      case THREAD_LOSS -> "** THREAD CRASH, not resumed until the pool is reopened,";
      case KILL -> "** PROCESS KILLED";
      case POWER_CUT -> "** POWER CUT";
      case DISK_ERROR -> "** DISK ERROR";
      case DISK_FULL -> "** DISK FULL";
      case STALL -> "** STOPS FOR GOOD";
    };
  }

  private String loss(PendingWord word, Event cut) {
    List<Long> values = word.values();
    int kept = Math.min(cut.losses().getOrDefault(word.address(), 0), values.size() - 1);
    return "  lost @%d: 0x%x is 0x%x again; written in %s"
        .formatted(word.address(), values.get(0), values.get(kept), writers.get(word.address()));
  }

  private static boolean isOfTheMedium(String className) {
    return className.startsWith("dev.memento.testkit.") || className.equals(Medium.class.getName());
  }

  /** Returns the innermost frames outside the kit, ending with the first outside the internals. */
  private static String site() {
    List<StackWalker.StackFrame> frames =
        StackWalker.getInstance()
            .walk(stack -> stack.dropWhile(frame -> isOfTheMedium(frame.getClassName())).toList());
    List<StackWalker.StackFrame> shown = new ArrayList<>();
    for (StackWalker.StackFrame frame : frames) {
      boolean internal = frame.getClassName().startsWith("dev.memento.internal.");
      if (!internal || shown.size() < INTERNAL_FRAMES) {
        shown.add(frame);
      }
      if (!internal) {
        break;
      }
    }
    return shown.stream()
        .map(
            frame ->
                frame.getMethodName()
                    + "("
                    + frame.getFileName()
                    + ":"
                    + frame.getLineNumber()
                    + ")")
        .collect(joining(" < "));
  }
}
