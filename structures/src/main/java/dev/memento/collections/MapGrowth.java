package dev.memento.collections;

import static dev.memento.collections.MapLayout.CURSOR;
import static dev.memento.collections.MapLayout.DIRECTORY;

import dev.memento.error.PoolFullException;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;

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
@SuppressWarnings("memento") // A Move is the step's own.
final class MapGrowth {
  /** Room for moving one segment's items, which each step borrows. */
  private static final class Move {
    private static final Supplier<Move> FACTORY = Move::new;

    final BitSet used = new BitSet();
    long[] slots = {};
    long[] chosen = {};
    long[] placed = {};
    int items;

    /** Returns one whose first slots are as a segment's were just now. */
    static Move of(Step step, long segment) {
      int capacity = MapLayout.capacity(segment);
      Move move = step.scratch(FACTORY);
      if (move.slots.length < capacity) {
        move.slots = new long[capacity];
        move.chosen = new long[capacity];
      }
      step.readCells(segment, move.slots, capacity);
      move.items = 0;
      return move;
    }

    /** Returns an array that begins with so many unused slots. */
    long[] blank(int capacity) {
      placed = placed.length < capacity ? new long[capacity] : placed;
      Arrays.fill(placed, 0, capacity, Word.NULL);
      used.clear();
      return placed;
    }
  }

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
    long[] slots = Move.of(step, path.segment).slots;
    for (int cell = 0; cell < MapLayout.capacity(path.segment); cell++) {
      long slot = slots[cell];
      items += MapSlot.count(slot);
      high += (MapSlot.count(slot) & layout.side(MapSlot.mark(slot), path.depth));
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
    Move move = freeze(step, path.segment);
    return fill(step, path, move, BOTH_SIDES, copy) && swapIn(step, path, copy);
  }

  private boolean split(Step step, MapPath path, long low, long high) {
    long fork = MapLayout.newFork(step, low, high);
    Move move = freeze(step, path.segment);
    return fill(step, path, move, 0, low)
        && fill(step, path, move, 1, high)
        && swapIn(step, path, fork)
        && doubleIfDue(step);
  }

  private static Move freeze(Step step, long segment) {
    Move move = Move.of(step, segment);
    for (int cell = 0; cell < MapLayout.capacity(segment); cell++) {
      long slot = MapSlot.checked(step, move.slots[cell]);
      while (slot != MapSlot.frozen(slot)
          && !step.swing(segment, cell, slot, MapSlot.frozen(slot))) {
        slot = step.read(segment, cell);
      }
      move.slots[move.items] = MapSlot.frozen(slot);
      move.items += MapSlot.count(slot);
    }
    return move;
  }

  /** Returns false if more items have come than fit, or another thread has finished first. */
  private boolean fill(Step step, MapPath path, Move move, int side, long target) {
    int capacity = MapLayout.capacity(target);
    int chosen = 0;
    for (int i = 0; i < move.items; i++) { // Without a branch, which would often be mispredicted.
      move.chosen[chosen] = move.slots[i];
      chosen += layout.side(MapSlot.mark(move.slots[i]), path.depth) == 1 - side ? 0 : 1;
    }
    if (chosen > capacity) {
      return false;
    }
    boolean marksChange = side != BOTH_SIDES && layout.marksChangeAt(path.depth + 1);
    long[] placed = move.blank(capacity);
    for (int i = 0; i < chosen; i++) {
      long slot = move.chosen[i];
      int mark = MapSlot.mark(slot);
      if (marksChange) {
        if (!path.guardFrozenItem(step, slot)) {
          return false;
        }
        mark = layout.mark(MapEntry.hash(layout, MapEntry.read(step, slot)), path.depth + 1);
      }
      int cell = move.used.nextClearBit(MapLayout.home(mark, capacity));
      cell = cell < capacity ? cell : move.used.nextClearBit(0);
      move.used.set(cell);
      placed[cell] = MapSlot.of(slot, mark);
    }
    step.initializeCells(target, placed, capacity);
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
