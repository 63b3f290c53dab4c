package dev.memento.testkit.history;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Checks a {@link TransactionHistory} for the dynamic durable opacity of "Intel PMDK Transactions:
 * Specification, Validation and Concurrency", sections 4 and 5. Each method returns the reason why
 * the history is wrong, or nothing if it is right.
 *
 * <p>In each prefix of the history, all attempts must fit one serial order that respects real time.
 * Each, even if it is aborted or live, reads what the visible ones before it have left. The visible
 * ones are the committed, and any of the commit-pending. They write only allocated locations.
 *
 * <p>Two rules come from the automaton of section 5, and are stricter than Definition 7: a visible
 * attempt allocates only free locations, and a commit-pending one takes effect before the next
 * crash or never. Freeing, and reading a free location as null, are additions.
 */
public final class Opacity {
  private Opacity() {}

  /** Checks a history in which a crash takes nothing back; {@code initial} is what is allocated. */
  public static Optional<String> durable(TransactionHistory history, Map<?, Long> initial) {
    return check(history, initial, false).map(reason -> "not durably opaque: " + reason);
  }

  /**
   * The same, but a crash may take back a suffix of the serial order, if no attempt in that is
   * recorded as durable.
   */
  public static Optional<String> buffered(TransactionHistory history, Map<?, Long> initial) {
    return check(history, initial, true).map(reason -> "not buffered durably opaque: " + reason);
  }

  private static Optional<String> check(
      TransactionHistory history, Map<?, Long> initial, boolean buffered) {
    Set<Map<Object, Long>> memories = Set.of(Map.copyOf(initial));
    for (List<Attempt> era : history.eras) {
      // Of all events, only asking to commit can make a wrong prefix right.
      for (Attempt attempt : era) {
        if (attempt.askedToCommit != Attempt.NEVER) {
          Serializer prefix = new Serializer(era, attempt.askedToCommit, buffered);
          if (memories.stream().noneMatch(prefix::search)) {
            return Optional.of(prefix.explain());
          }
        }
      }
      Serializer whole = new Serializer(era, Attempt.NEVER, buffered);
      memories.forEach(whole::search);
      memories = whole.survivors();
      if (memories.isEmpty()) {
        return Optional.of(whole.explain());
      }
    }
    return Optional.empty();
  }
}
