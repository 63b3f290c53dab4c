package dev.memento.procedures;

import dev.memento.error.PoolFullException;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import dev.memento.procedures.Leaf.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * The requests that have ended, by key: a hash trie whose {@linkplain Leaf leaves} are copied on
 * write. The copy leaves out the keys that have expired, so expiry needs no step, no thread and no
 * order of its own. Hashes spread evenly, so each leaf's turn comes about once in as many additions
 * as there are leaves, and about one expired key lingers in each.
 *
 * <p><b>Invariants.</b> A published leaf never changes, and an entry is retired only with the last
 * leaf that names it. A key is added only by the thread that has it in flight, which has seen that
 * it is absent. Neither clock runs ahead: a crash can set the uptime back or lose a count, which
 * only keeps keys longer.
 *
 * <p><b>Linearization and durability.</b> An addition, the expiries that go with it and the split
 * of a full leaf take effect together, at the commit on the leaf's link. A crash before leaves
 * nothing.
 *
 * <p><b>Progress and cost.</b> Lock-free. Adding costs two fences, and a third if keys are kept by
 * count. Finding costs none.
 */
@SuppressWarnings("memento") // Its two functions only read.
final class KeyTable {
  private static final int LEAVES_PER_SWEEP = 256;

  private final long root;
  private final Retention retention;
  private final LongSupplier uptime;
  private final Predicate<Key> inFlight;

  /** The hash at which the next sweep begins. */
  private volatile long sweepFrom;

  KeyTable(long root, Retention retention, LongSupplier uptime, Predicate<Key> inFlight) {
    this.root = root;
    this.retention = retention;
    this.uptime = uptime;
    this.inFlight = inFlight;
  }

  /** Returns how the request with this key ended, if it is kept. It records nothing. */
  Optional<Docket> find(Step step, Key key) {
    Leaf leaf = leafOf(step, key.hash());
    for (int index = 0; index < leaf.size(); index++) {
      if (leaf.hash(step, index) != key.hash()) {
        continue;
      }
      Docket docket = leaf.read(step, leaf.item(step, index));
      if (docket == null) {
        leaf = leafOf(step, key.hash());
        index = -1;
      } else if (key.isOf(docket)) {
        return Optional.of(docket);
      }
    }
    return Optional.empty();
  }

  /** Adds a key that is absent, and returns {@code docket}. */
  Docket add(Step step, Key key, Docket docket) {
    if (step.isRecorded()) {
      return docket;
    }
    long entry = step.allocate(Leaf.ENTRY, Docket.CODEC.encode(docket));
    Item added = new Item(entry, key.hash(), uptime.getAsLong(), Root.count(step, root, Root.KEYS));
    while (true) {
      Leaf leaf = leafOf(step, key.hash());
      List<Item> items = leaf.items(step);
      List<Item> expired = takeExpired(step, leaf, items);
      items.add(added);
      if (replace(step, leaf, items, expired)) {
        count(step);
        return docket;
      }
    }
  }

  /**
   * Drops the expired keys of the next few leaves, and returns whether there were any. This is the
   * way out for a pool that is too full for an addition. It is not a step to be recorded.
   */
  boolean sweep(Step step) {
    boolean dropped = false;
    long hash = sweepFrom;
    for (int visited = 0; visited < LEAVES_PER_SWEEP; visited++) {
      Leaf leaf = leafOf(step, hash);
      List<Item> items = leaf.items(step);
      List<Item> expired = takeExpired(step, leaf, items);
      try {
        dropped |= !expired.isEmpty() && replace(step, leaf, items, expired);
      } catch (PoolFullException noRoomForTheRest) {
        // A leaf that has expired as a whole needs no copy, and makes room for the others.
      }
      hash = leaf.after(hash);
      if (hash == 0) {
        break;
      }
    }
    sweepFrom = hash;
    return dropped;
  }

  private Leaf leafOf(Step step, long hash) {
    Leaf leaf = Leaf.of(step, root, hash);
    if (!leaf.isSealed(step)) {
      throw step.damaged("a key's hash or age is overwritten");
    }
    return leaf;
  }

  private List<Item> takeExpired(Step step, Leaf leaf, List<Item> items) {
    long now = uptime.getAsLong();
    long count = Root.count(step, root, Root.KEYS);
    List<Item> expired = new ArrayList<>();
    for (Item item : items) {
      if (retention.hasExpired(now - item.time(), count - item.count())
          && !mayBeInFlight(step, leaf, item)) {
        expired.add(item);
      }
    }
    items.removeAll(expired);
    return expired;
  }

  private boolean mayBeInFlight(Step step, Leaf leaf, Item item) {
    Docket docket = leaf.read(step, item);
    String text = docket == null ? null : docket.key();
    return docket == null
        || (text != null && inFlight.test(new Key(docket.procedure(), text, item.hash())));
  }

  private static boolean replace(Step step, Leaf leaf, List<Item> items, List<Item> expired) {
    List<Long> made = new ArrayList<>();
    long link = Leaf.build(step, items, leaf.depth(), made);
    leaf.retireWith(step, expired);
    // Linearization point.
    if (step.commit(leaf.parent(), leaf.cell(), leaf.link(), link, 0, Word.NULL)) {
      return true;
    }
    made.forEach(step::discard);
    return false;
  }

  /** Counts a key after it has been added, so that no crash can count one that was not. */
  private void count(Step step) {
    if (retention.counts()) {
      long count;
      do {
        count = Root.count(step, root, Root.KEYS);
      } while (!step.swing(root, Root.KEYS, Seals.word(count), Seals.word(count + 1)));
      step.persist(root, Root.KEYS);
    }
  }
}
