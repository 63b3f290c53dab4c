package dev.memento.collections;

import static dev.memento.collections.MapLayout.CURSOR;
import static dev.memento.collections.MapLayout.DIRECTORY;

import dev.memento.error.PoolFullException;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;

/**
 * Replaces one crowded segment at a time. Nothing here changes what the map holds, so none of it is
 * recorded.
 *
 * <ol>
 *   <li><b>Allocate</b> what is to replace it: a fork with two segments, or else one segment,
 *       larger or just rid of tombstones. Only a split that parts the items fairly is made, so
 *       colliding keys take space in proportion to their number.
 *   <li><b>Freeze</b> each slot. Readers read on; an updater that meets a frozen slot starts at 1.
 *   <li><b>Swap</b> the replacement, filled from the frozen slots, into the fork.
 *   <li><b>Double</b> the directory, if all that it leads to has split by now.
 * </ol>
 *
 * <p>A crash before the swap leaves only frozen slots, any of which it may also thaw; that is
 * harmless, as nothing built from them was published. A removal that meets one in a full pool takes
 * the copy from the reserve, so that it does not fail.
 *
 * <p>The work is a step of its own, under the guard that the caller has on the segment, so that one
 * which gives up halfway leaves neither new blocks nor retirements behind.
 */
final class MapGrowth {
  private static final int BOTH_SIDES = -1;

  /** The smaller side of a split gets at least this part of the items. */
  private static final int FAIR_SHARE = 8;

  private final Structure structure;
  private final MapLayout layout;

  MapGrowth(Structure structure, MapLayout layout) {
    this.structure = structure;
    this.layout = layout;
  }

  /** Tries to shorten a search. Lack of room is a failure only if the segment is full. */
  void makeRoom(Step caller, MapPath path) {
    try {
      structure.step(step -> replace(step, path));
    } catch (PoolFullException noRoom) {
      if (path.isFull()) {
        structure.step(step -> sweep(step, path, noRoom));
      }
    }
  }

  /** Tries to replace a segment in which the caller has met a frozen slot. */
  void replaceFrozen(Step caller, MapPath path, boolean removing) {
    try {
      structure.step(step -> replace(step, path));
    } catch (PoolFullException noRoom) {
      structure.step(step -> thaw(step, path, removing));
    }
  }

  /** Drops a full segment's tombstones. It frees a block like the one that it takes. */
  private boolean sweep(Step step, MapPath path, PoolFullException noRoom) {
    for (int cell = 0; cell < MapLayout.capacity(path.segment); cell++) {
      if (step.read(path.segment, cell) == MapSlot.TOMBSTONE) {
        return thaw(step, path, false);
      }
    }
    return giveUp(step, path, noRoom);
  }

  /** Replaces a segment by one that is just as large. */
  private boolean thaw(Step step, MapPath path, boolean fromReserve) {
    int capacity = MapLayout.capacity(path.segment);
    try {
      return copy(
          step,
          path,
          fromReserve
              ? layout.newSegmentFromReserve(step, capacity)
              : MapLayout.newSegment(step, capacity));
    } catch (PoolFullException noRoom) {
      return giveUp(step, path, noRoom);
    }
  }

  /** Throws, unless another thread has done the work meanwhile. */
  private static boolean giveUp(Step step, MapPath path, PoolFullException noRoom) {
    if (path.isLinked(step)) {
      throw noRoom;
    }
    return false;
  }

  private boolean replace(Step step, MapPath path) {
    if (!path.isLinked(step)) {
      return false;
    }
    int items = 0;
    int high = 0;
    for (int cell = 0; cell < MapLayout.capacity(path.segment); cell++) {
      long slot = step.read(path.segment, cell);
      if (MapSlot.hasItem(slot)) {
        items++;
        high += layout.side(MapSlot.mark(slot), path.depth);
      }
    }
    boolean splits =
        items > layout.geometry().cells() / 2
            && Math.min(high, items - high) > items / FAIR_SHARE
            && path.depth < MapLayout.ROUTE_BITS;
    return splits
        ? split(step, path, segmentFor(step, items - high), segmentFor(step, high))
        : copy(step, path, segmentFor(step, items));
  }

  private boolean copy(Step step, MapPath path, long copy) {
    long[] slots = freeze(step, path.segment);
    return fill(step, path, slots, BOTH_SIDES, copy) && swapIn(step, path, copy);
  }

  private boolean split(Step step, MapPath path, long low, long high) {
    long fork = MapLayout.newFork(step, low, high);
    long[] slots = freeze(step, path.segment);
    return fill(step, path, slots, 0, low)
        && fill(step, path, slots, 1, high)
        && swapIn(step, path, fork)
        && doubleIfDue(step);
  }

  private static long[] freeze(Step step, long segment) {
    long[] slots = new long[MapLayout.capacity(segment)];
    for (int cell = 0; cell < slots.length; cell++) {
      long slot = MapSlot.read(step, segment, cell);
      while (slot != MapSlot.frozen(slot)
          && !step.swing(segment, cell, slot, MapSlot.frozen(slot))) {
        slot = step.read(segment, cell);
      }
      slots[cell] = MapSlot.frozen(slot);
    }
    return slots;
  }

  /** Returns false if more items have come than fit, or another thread has finished first. */
  private boolean fill(Step step, MapPath path, long[] slots, int side, long target) {
    boolean[] used = new boolean[MapLayout.capacity(target)];
    int room = used.length;
    for (int from = 0; from < slots.length; from++) {
      int mark = MapSlot.mark(slots[from]);
      if (!MapSlot.hasItem(slots[from])
          || (side != BOTH_SIDES && side != layout.side(mark, path.depth))) {
        continue;
      }
      if (side != BOTH_SIDES && layout.marksChangeAt(path.depth + 1)) {
        if (!path.guardItem(step, from, slots[from])) {
          return false;
        }
        mark = layout.mark(layout.hash(MapItem.read(step, slots[from]).key()), path.depth + 1);
      }
      if (room-- == 0) {
        return false;
      }
      int cell = MapLayout.home(mark, used.length);
      while (used[cell]) {
        cell = cell + 1 < used.length ? cell + 1 : 0;
      }
      used[cell] = true;
      step.initializeCell(target, cell, MapSlot.of(slots[from], mark));
    }
    return true;
  }

  private static boolean swapIn(Step step, MapPath path, long replacement) {
    step.retireOnSuccess(path.segment);
    return step.swap(path.fork, path.side, path.segment, replacement);
  }

  /** A link to a fork never changes, so there is nothing to freeze. */
  private boolean doubleIfDue(Step step) {
    long directory = step.read(layout.root(), DIRECTORY);
    int depth = MapLayout.depth(directory);
    long cursor = step.hint(directory, CURSOR);
    int done = (int) cursor;
    while (done < 1 << depth && hasSplit(step, step.read(directory, done))) {
      done++;
    }
    step.moveHint(directory, CURSOR, cursor, done);
    if (done < 1 << depth) {
      return false;
    }
    long doubled = MapLayout.newDirectory(step, depth + 1, directory);
    for (int cell = 0; cell < 2 << depth; cell++) {
      step.initializeCell(doubled, cell, step.read(step.read(directory, cell / 2), cell % 2));
    }
    return step.swap(layout.root(), DIRECTORY, directory, doubled);
  }

  private static boolean hasSplit(Step step, long fork) {
    return MapLayout.isFork(step.read(fork, 0)) && MapLayout.isFork(step.read(fork, 1));
  }

  private long segmentFor(Step step, int items) {
    return MapLayout.newSegment(step, MapLayout.capacityFor(items, layout.geometry()));
  }
}
