package dev.memento.internal.pool;

import dev.memento.error.SchemaMismatchException;
import dev.memento.internal.medium.Turnstile;
import dev.memento.internal.pool.Catalog.Item;
import dev.memento.internal.replay.Target;
import dev.memento.internal.schema.SchemaText;
import dev.memento.internal.session.Sessions;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A pool's structures by name: opening, listing and dropping them. */
@SuppressWarnings("memento") // Its steps have no memento, so nothing replays them.
public final class Structures {
  private final Sessions sessions;
  private final Target roots;
  private final Catalog<Target> catalog;
  private final Turnstile dropping;

  /** The drop that is under way, or whose thread failed. Guarded by {@code dropping}. */
  private volatile @Nullable Demolition demolition;

  /** Takes over the structures that were found when the pool opened, with their counts. */
  Structures(Sessions sessions, Target roots, Map<Name, Long> found) {
    this.sessions = sessions;
    this.roots = roots;
    dropping = new Turnstile(sessions.medium());
    catalog = new Catalog<>(roots, Header.STRUCTURES, this::newTarget);
    found.forEach(
        (name, count) -> {
          Target target = newTarget(name);
          target.counter().add(count);
          catalog.adopt(name, target);
        });
  }

  /**
   * Returns the structure of that name, after creating it with {@code newRoot} if it is absent. If
   * its values are records that have gained components, its schema has durably gained them too.
   */
  public Structure open(String text, Kind kind, ToLongFunction<Step> newRoot) {
    sessions.checkOpen();
    Item<Target> item = catalog.open(text, kind, newRoot);
    while (item.handle().isDropped() || !admit(item, kind)) {
      exclusively(null);
      item = catalog.open(text, kind, newRoot);
    }
    return item.handle();
  }

  /** Returns the names in order, each with its kind. */
  public SortedMap<String, Kind> list() {
    if (demolition != null) {
      exclusively(null);
    }
    SortedMap<String, Kind> kinds = new TreeMap<>();
    catalog.names().forEach(name -> kinds.put(name.text(), name.kind()));
    return Collections.unmodifiableSortedMap(kinds);
  }

  /** Drops a structure; returns false if there is none of that name. */
  public boolean drop(String text) {
    return exclusively(text);
  }

  void wakeWaiters() {
    catalog.items().forEach(item -> item.handle().wakeWaiters());
  }

  /** Stores the counts, in a pool at rest. Returns false if a drop has left space to collect. */
  boolean save() {
    if (demolition != null) {
      return false;
    }
    catalog
        .items()
        .forEach(it -> it.name().saveCount(sessions.medium(), it.handle().counter().sum()));
    return true;
  }

  /** Makes a structure's schema cover {@code kind}, or throws. False if it is being dropped. */
  private boolean admit(Item<Target> item, Kind kind) {
    Name name = item.name();
    return name.kind().equals(kind) // A schema only grows, so it covers all that it has been.
        || roots.bookkeep(
            step -> {
              if (item.handle().isDropped()) { // If not, a drop waits for this step.
                return false;
              }
              Revision.update(step, name, stored -> merge(name, stored, kind));
              return true;
            });
  }

  private String merge(Name name, String schema, Kind wanted) {
    Kind stored = new Kind(name.kind().algorithm(), name.kind().version(), schema);
    if (!stored.algorithm().equals(wanted.algorithm()) || stored.version() != wanted.version()) {
      throw mismatch(name, stored, wanted, "");
    }
    Optional<String> merged;
    try {
      merged = SchemaText.merge(schema, wanted.schema());
    } catch (SchemaMismatchException difference) {
      throw mismatch(name, stored, wanted, ": " + difference.getMessage());
    }
    return merged.orElseThrow(() -> mismatch(name, stored, wanted, ""));
  }

  private SchemaMismatchException mismatch(Name name, Kind stored, Kind wanted, String detail) {
    return new SchemaMismatchException(
        "\"%s\" in %s is a %s, but was opened as a %s%s"
            .formatted(name.text(), sessions.medium().name(), stored, wanted, detail));
  }

  /** Finishes an earlier drop, and then drops {@code text} if that is given and exists. */
  private boolean exclusively(@Nullable String text) {
    sessions.checkOutside("drop a structure");
    dropping.enter();
    try {
      finishDemolition();
      catalog.refresh();
      Item<Target> item = text == null ? null : catalog.get(text);
      if (item != null) {
        demolition = new Demolition(sessions, catalog, item);
        finishDemolition();
      }
      return item != null;
    } finally {
      dropping.leave();
    }
  }

  private void finishDemolition() {
    Demolition unfinished = demolition;
    if (unfinished != null) {
      unfinished.finish();
      demolition = null;
    }
  }

  private Target newTarget(Name name) {
    return new Target(sessions, name.id(), name.text(), name.root());
  }
}
