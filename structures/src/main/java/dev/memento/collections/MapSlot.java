package dev.memento.collections;

import dev.memento.Pure;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * What a segment's cell holds. It only moves forward, so it serves one key in its life.
 *
 * <pre>
 * null  = insert =>  item  = replace =>  item  = remove =>  tombstone
 *   \= freeze =>  frozen null       \= freeze =>  frozen item
 * </pre>
 *
 * <p>A link to an item is tagged with the item's {@linkplain MapLayout#mark mark}, so that searches
 * and splits seldom have to visit items.
 */
final class MapSlot {
  static final long TOMBSTONE = 1;

  private static final long FROZEN_NULL = 2;

  /** The lowest bit of a link's tag. */
  private static final int FROZEN = 1;

  private MapSlot() {}

  @Pure
  static long of(long item, int mark) {
    return Word.withTag(item, mark << 1);
  }

  @Pure
  static long item(long slot) {
    return Word.withTag(slot, 0);
  }

  @Pure
  static int mark(long slot) {
    return Word.tag(slot) >>> 1;
  }

  @Pure
  static boolean hasItem(long slot) {
    return Word.isReference(slot);
  }

  /** Returns 1 for a slot with an item, and 0 for any other. */
  @Pure
  static int count(long slot) {
    return hasItem(slot) ? 1 : 0;
  }

  /** Returns what a cell of a segment holds. */
  static long read(Step step, long segment, int cell) {
    return checked(step, step.read(segment, cell));
  }

  /** Returns what a cell was found to hold, unless no slot can. */
  static long checked(Step step, long slot) {
    if (!hasItem(slot) && slot != TOMBSTONE && !isUnused(slot)) {
      throw step.damaged("a slot of the map is overwritten");
    }
    return slot;
  }

  /** Returns whether a search ends here. */
  @Pure
  static boolean isUnused(long slot) {
    return slot == Word.NULL || slot == FROZEN_NULL;
  }

  @Pure
  static boolean isFrozen(long slot) {
    return slot == FROZEN_NULL || (Word.tag(slot) & FROZEN) != 0;
  }

  /** Returns what the slot is once it can never change again. */
  @Pure
  static long frozen(long slot) {
    if (hasItem(slot)) {
      return Word.withTag(slot, Word.tag(slot) | FROZEN);
    }
    return slot == Word.NULL ? FROZEN_NULL : slot;
  }
}
