package dev.memento.internal.pool;

import dev.memento.error.MementoException;
import dev.memento.internal.replay.Target;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Named roots: a list that grows at its head, without locks. An entry and all that its root leads
 * to appear in one CAS, so a crash leaves a name either absent or whole.
 *
 * <p>Entries are read without guards. That is safe because only a {@link Demolition} removes one,
 * and it frees nothing until all steps that could have seen the entry have ended.
 *
 * @param <H> the one object that stands for an entry while the pool is open
 */
@SuppressWarnings("memento") // Its steps have no memento, so nothing replays them.
final class Catalog<H> {
  /**
   * An entry and its object.
   *
   * @param <H> the type of the object
   */
  record Item<H>(Name name, H handle) {}

  private static final int MAX_NAME_LENGTH = 4096;

  private final Target roots;
  private final int cell;
  private final Function<Name, H> newHandle;
  private final Map<String, Item<H>> known = new ConcurrentHashMap<>();

  /** The list from this entry on is all in {@code known}. */
  private volatile long knownFrom = Name.END;

  /** Creates the catalog in a cell of the roots block, and reads nothing yet. */
  Catalog(Target roots, int cell, Function<Name, H> newHandle) {
    this.roots = roots;
    this.cell = cell;
    this.newHandle = newHandle;
  }

  /** Adds an entry that was found when the pool opened. */
  void adopt(Name name, H handle) {
    known.put(name.text(), new Item<>(name, handle));
  }

  /** Returns the entries that have objects. */
  Collection<Item<H>> items() {
    return known.values();
  }

  /** Gives each entry its object, even one whose creator died just after linking it. */
  void refresh() {
    roots.bookkeep(this::learn);
  }

  /** Reads the entries as they are now, and so with their latest schemas. */
  List<Name> names() {
    return roots.bookkeep(
        step -> {
          List<Name> names = new ArrayList<>();
          for (long entry = step.read(roots.root(), cell); entry != Name.END; ) {
            names.add(Name.read(step, entry));
            entry = step.read(entry, Name.NEXT);
          }
          return names;
        });
  }

  /** Returns the entry for {@code text}, if it has an object. */
  @Nullable Item<H> get(String text) {
    return known.get(Objects.requireNonNull(text, "name"));
  }

  /** Returns the entry for {@code text}, after creating it with {@code newRoot} if it is absent. */
  Item<H> open(String text, Kind kind, ToLongFunction<Step> newRoot) {
    if (Objects.requireNonNull(text, "name").isEmpty() || text.length() > MAX_NAME_LENGTH) {
      throw new IllegalArgumentException(
          "A name has 1 to " + MAX_NAME_LENGTH + " characters, not " + text.length());
    }
    // Even a known entry is found in a step, which returns only once its creation is durable.
    return roots.bookkeep(step -> findOrAdd(step, text, kind, newRoot));
  }

  /** Takes an entry out of the list, durably, if it is there. For one thread at a time. */
  void unlink(long entry) {
    roots.bookkeep(step -> unlink(step, entry));
  }

  /** Forgets an unlinked entry, once no step can be looking at it. */
  void forget(Item<H> item) {
    knownFrom = Name.END;
    known.remove(item.name.text(), item);
  }

  private boolean unlink(Step step, long entry) {
    long block = roots.root();
    int link = cell;
    while (true) {
      long next = step.read(block, link);
      if (next == Name.END) {
        return false;
      } else if (next != entry) {
        block = next;
        link = Name.NEXT;
      } else if (step.swap(block, link, entry, step.read(entry, Name.NEXT))) {
        return true;
      }
    }
  }

  private Item<H> findOrAdd(Step step, String text, Kind kind, ToLongFunction<Step> newRoot) {
    long entry = Word.NULL;
    while (true) {
      long head = learn(step);
      Item<H> found = known.get(text);
      if (found != null) {
        return found;
      }
      if (entry == Word.NULL) {
        long id = newId(step);
        long root = newRoot.applyAsLong(step);
        if (!Word.isReference(root)) {
          throw new IllegalArgumentException("The root of \"" + text + "\" is no block: " + root);
        }
        entry = Name.allocate(step, text, kind, id, root);
      }
      step.initializeCell(entry, Name.NEXT, head);
      step.swap(roots.root(), cell, head, entry); // Win or lose, the next round finds the name.
    }
  }

  /** Ids are never used twice, so that no record can take a new structure for a dropped one. */
  private long newId(Step step) {
    while (true) {
      long last = step.read(roots.root(), Header.LAST_ID);
      if (last == Target.MAX_ID) {
        throw new MementoException(roots.name() + " has created its limit of " + last + " names");
      }
      if (step.swap(roots.root(), Header.LAST_ID, last, last + 1)) {
        return last + 1;
      }
    }
  }

  /** Makes all entries known, and returns the first. */
  private long learn(Step step) {
    long head = step.read(roots.root(), cell);
    long stop = knownFrom;
    for (long entry = head; entry != stop && entry != Name.END; ) {
      Name name = Name.read(step, entry);
      known.computeIfAbsent(name.text(), absent -> new Item<>(name, newHandle.apply(name)));
      entry = step.read(entry, Name.NEXT);
    }
    knownFrom = head;
    return head;
  }
}
