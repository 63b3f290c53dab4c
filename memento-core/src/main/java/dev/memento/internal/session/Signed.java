package dev.memento.internal.session;

import dev.memento.internal.heap.Block;
import dev.memento.internal.medium.Medium;
import dev.memento.lowlevel.Word;

/**
 * The layout of the word that an insert or a delete leaves in its cell for good.
 *
 * <pre>
 * signed word  | 101 | flag: 1 | zero: 7 | slot: 13 | the end of a reference, or 0 if deleted: 40 |
 * ticket       | zero: 11                | slot: 13 | the cell's address: 40 |
 * </pre>
 *
 * <p>The flag says that the word may not be durable yet. The ticket goes into the step's record:
 * the step succeeded if that cell, which was null when it began, is signed by that slot.
 */
final class Signed {
  static final long FLAG = 1L << 60;

  private static final long KIND = 0b101L << 61;
  private static final int SLOT_SHIFT = 40;
  private static final long TARGET = (1L << SLOT_SHIFT) - 1;

  private Signed() {}

  static boolean is(long word) {
    return word >>> 61 == 0b101;
  }

  /** Returns the signed word for a reference, or for {@link Word#DELETED}. */
  static long of(int slot, long value, boolean flagged) {
    long target = Word.isReference(value) ? value & TARGET : 0;
    return KIND | (flagged ? FLAG : 0) | ((long) slot << SLOT_SHIFT) | target;
  }

  static long value(long word) {
    long target = word & TARGET;
    return target == 0 ? Word.DELETED : Block.reference(0) | target;
  }

  static long ticket(int slot, long cell) {
    return ((long) slot << SLOT_SHIFT) | cell;
  }

  static boolean honours(Medium medium, long ticket) {
    long word = medium.load(Block.address(ticket));
    return is(word) && slotOf(word) == slotOf(ticket);
  }

  private static long slotOf(long word) {
    return (word >>> SLOT_SHIFT) & (Claims.SLOTS - 1);
  }
}
