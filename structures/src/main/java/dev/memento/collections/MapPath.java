package dev.memento.collections;

import dev.memento.ReadOnly;
import dev.memento.collections.MapLayout.Geometry;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One step's way from a map's root to a segment, and along its slots by linear probing.
 *
 * <p>Directories and forks are never retired, so only the segment and an item need guards. The
 * links out of a retired segment dangle. But a segment is retired only when none of its slots can
 * change, so a slot that is not frozen vouches for its item, and only a frozen one needs a second
 * look at the fork.
 */
final class MapPath {
  private static final int SEGMENT_GUARD = 0;
  private static final int ITEM_GUARD = 1;
  private static final MapLayout NOWHERE = new MapLayout(Word.NULL, 0, 0, Geometry.DEFAULT);
  private static final Supplier<MapPath> FACTORY = MapPath::new;

  long fork;
  int side;
  long segment;

  /** How many leading bits the routes in the segment share. */
  int depth;

  /** The mark of the hash that is sought. */
  int mark;

  /** Where the search stopped. */
  int cell;

  /** What that cell held: the item found, an unused slot, or a tombstone if there is neither. */
  long slot;

  private MapLayout layout = NOWHERE;
  private long hash;
  private int probes;

  private MapPath() {}

  /** Returns the step's one path, aimed at a hash. */
  @SuppressWarnings({"memento", "ReferenceEquality"}) // The path is the step's own.
  static MapPath to(Step step, MapLayout layout, long hash) {
    MapPath path = step.scratch(FACTORY);
    if (path.layout != layout) { // Storing a reference can cost the collector a fence.
      path.layout = layout;
    }
    path.hash = hash;
    return path;
  }

  /**
   * Returns the stored entry that has the key of {@code entry}, or null; either was true at some
   * moment of this call. Its {@link #item} is guarded.
   */
  @Nullable Buffer find(Step step, Buffer entry) {
    enterSegment(step);
    for (Buffer found = next(step); found != null; found = next(step)) {
      if (MapEntry.sameKey(found, entry)) {
        return found;
      }
    }
    return null;
  }

  /** Returns the item that the search stopped at, or null. */
  @ReadOnly
  long item() {
    return MapSlot.hasItem(slot) ? MapSlot.item(slot) : Word.NULL;
  }

  /** Guards the hash's segment, and begins a search of it. */
  void enterSegment(Step step) {
    long directory = step.read(layout.root(), MapLayout.DIRECTORY);
    depth = MapLayout.depth(directory);
    segment = step.read(directory, MapLayout.prefix(hash, depth));
    do {
      fork = segment;
      if (!MapLayout.isFork(fork) || ++depth > MapLayout.ROUTE_BITS) {
        throw step.damaged("a link of the map's index leads astray");
      }
      side = MapLayout.prefix(hash, depth) & 1;
      segment = step.protect(SEGMENT_GUARD, fork, side);
    } while (MapLayout.isFork(segment));
    mark = layout.mark(hash, depth);
    probes = 0;
  }

  /** Returns the next entry that has the mark, or null. In a new segment, it starts over. */
  @Nullable Buffer next(Step step) {
    while (probes < MapLayout.capacity(segment)) {
      int capacity = MapLayout.capacity(segment);
      cell = MapLayout.home(mark, capacity) + probes;
      cell -= cell < capacity ? 0 : capacity;
      slot = MapSlot.read(step, segment, cell);
      if (MapSlot.isUnused(slot)) {
        return null;
      } else if (!MapSlot.hasItem(slot) || MapSlot.mark(slot) != mark) {
        probes++;
      } else if (guardItem(step, cell, slot)) {
        probes++;
        return MapEntry.read(step, slot);
      } else if (MapSlot.isFrozen(slot)) {
        enterSegment(step);
      }
    }
    slot = MapSlot.TOMBSTONE;
    return null;
  }

  /** Guards the item that a cell was seen to hold. Returns false if that came too late. */
  boolean guardItem(Step step, int itsCell, long seen) {
    if (MapSlot.isFrozen(seen)) {
      return guardFrozenItem(step, seen);
    }
    step.guard(ITEM_GUARD, seen);
    return step.read(segment, itsCell) == seen;
  }

  /** The same for a frozen slot, which vouches for nothing. */
  boolean guardFrozenItem(Step step, long seen) {
    step.guard(ITEM_GUARD, seen);
    return isLinked(step);
  }

  boolean isLinked(Step step) {
    return step.read(fork, side) == segment;
  }

  /** Returns whether a search that found nothing was long. */
  @ReadOnly
  boolean isCrowded() {
    return probes >= Math.min(layout.geometry().probes(), MapLayout.capacity(segment) / 2);
  }

  /** Returns whether a search that found nothing found no unused slot either. */
  @ReadOnly
  boolean isFull() {
    return slot == MapSlot.TOMBSTONE;
  }
}
