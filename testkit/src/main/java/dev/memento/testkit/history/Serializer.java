package dev.memento.testkit.history;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the serial orders of one era's attempts, as they stood before some time.
 *
 * <p>The search is depth first, and visits each set of placed attempts once for each memory that
 * they can leave. An attempt that changes nothing is placed as soon as it fits, which rules out no
 * order of the others. So only changes that overlap in time make it branch.
 */
final class Serializer {
  private record Node(BitSet placed, Map<Object, Long> memory) {}

  private final List<Attempt> attempts;
  private final int now;
  private final boolean buffered;
  private final Map<Node, Boolean> completes = new HashMap<>();
  private final Set<Map<Object, Long>> survivors = new HashSet<>();
  private Node furthest = new Node(new BitSet(), Map.of());

  Serializer(List<Attempt> era, int now, boolean buffered) {
    attempts = era.stream().filter(attempt -> attempt.began < now).toList();
    this.now = now;
    this.buffered = buffered;
  }

  /** Returns whether there is an order that starts from a memory. */
  boolean search(Map<Object, Long> start) {
    return search(new BitSet(), start);
  }

  /** Returns each memory that a crash could leave, by the orders that were found. */
  Set<Map<Object, Long>> survivors() {
    return survivors;
  }

  /** Describes how far the searches came, if all failed. */
  String explain() {
    List<Attempt> next = ready(furthest.placed).stream().mapToObj(attempts::get).toList();
    return "no serial order has a place for %s; the longest has %d attempts, and leaves %s"
        .formatted(next, furthest.placed.cardinality(), furthest.memory);
  }

  private boolean search(BitSet placed, Map<Object, Long> memory) {
    placeInvisible(placed, memory);
    Node node = new Node(placed, memory);
    Boolean known = completes.get(node);
    if (known != null) {
      return known;
    }
    if (placed.cardinality() >= furthest.placed.cardinality()) {
      furthest = node;
    }
    boolean whole = placed.cardinality() == attempts.size();
    boolean found = whole;
    BitSet ready = ready(placed);
    for (int i = ready.nextSetBit(0); i >= 0; i = ready.nextSetBit(i + 1)) {
      found |= searchAfter(node, i);
    }
    if (found && (buffered ? holdsAllDurable(placed) : whole)) {
      survivors.add(memory);
    }
    completes.put(node, found);
    return found;
  }

  /** Places a change next: with its effect, and also without if it is commit-pending. */
  private boolean searchAfter(Node node, int index) {
    Attempt attempt = attempts.get(index);
    if (!attempt.couldRead(node.memory, now)) {
      return false;
    }
    Map<Object, Long> after = attempt.appliedTo(node.memory);
    boolean found = after != null && search(with(node.placed, index), after);
    if (attempt.ended >= now) {
      found |= search(with(node.placed, index), node.memory);
    }
    return found;
  }

  /** One pass is enough, since an attempt can only be kept waiting by those that began earlier. */
  private void placeInvisible(BitSet placed, Map<Object, Long> memory) {
    int deadline = Attempt.NEVER;
    for (int i = placed.nextClearBit(0); isReady(i, deadline); i = placed.nextClearBit(i + 1)) {
      Attempt attempt = attempts.get(i);
      if (!attempt.mayBeVisible(now) && attempt.couldRead(memory, now)) {
        placed.set(i);
      } else {
        deadline = Math.min(deadline, attempt.ended);
      }
    }
  }

  /** Returns the attempts that real time allows next. */
  private BitSet ready(BitSet placed) {
    BitSet ready = new BitSet();
    int deadline = Attempt.NEVER;
    for (int i = placed.nextClearBit(0); isReady(i, deadline); i = placed.nextClearBit(i + 1)) {
      ready.set(i);
      deadline = Math.min(deadline, attempts.get(i).ended);
    }
    return ready;
  }

  private boolean isReady(int index, int deadline) {
    return index < attempts.size() && attempts.get(index).began < deadline;
  }

  private boolean holdsAllDurable(BitSet placed) {
    for (int i = placed.nextClearBit(0); i < attempts.size(); i = placed.nextClearBit(i + 1)) {
      if (attempts.get(i).durable) {
        return false;
      }
    }
    return true;
  }

  private static BitSet with(BitSet placed, int index) {
    BitSet more = (BitSet) placed.clone();
    more.set(index);
    return more;
  }
}
