package dev.memento.internal.session;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.log.Anchor;
import dev.memento.internal.medium.Medium;
import dev.memento.lowlevel.Word;

/**
 * The layout of a claim, and of the slots that explain claims.
 *
 * <p>A claim is what a cell holds while a {@link DetectableCas} is under way. It stands for the new
 * value, which is in its session's slot:
 *
 * <pre>
 * claim  | 100 | slot: 13 | sequence: 48 |
 * slot   | value, cell for even sequences | value, cell for odd ones | helped | 24 bytes unused |
 * cell   | stamp: the low 24 bits of the sequence | address: 40 |
 * </pre>
 *
 * <p>A power cut can keep a record that names a claim, and lose the slot's word for it. The stamp
 * then shows that the address is an earlier attempt's. That may lead into freed memory, which can
 * hold anything, even an equal claim of an earlier process.
 *
 * <p>{@code helped} is the slot's latest claim that a thread other than its owner set out to
 * replace. It is how an owner that crashed learns that its CAS succeeded.
 */
public final class Claims {
  /** The number of slots, and so of operations and calls that can run at once. */
  public static final int SLOTS = 1 << 13;

  /** The address of the first slot. */
  public static final long TABLE = Anchor.END;

  /** The address just past the last slot. */
  public static final long TABLE_END = TABLE + (long) SLOTS * Medium.LINE;

  private static final int SEQUENCE_BITS = 48;
  private static final int ADDRESS_BITS = 40;
  private static final long STAMP = (1L << (Long.SIZE - ADDRESS_BITS)) - 1;

  private Claims() {}

  /** Returns whether a word in a cell is a claim. */
  public static boolean isClaim(long word) {
    return word >>> 61 == 0b100;
  }

  /**
   * Returns whether a word stands for itself: a scalar, or a reference that has its parity. It has
   * no branch, since a search meets both at random.
   */
  public static boolean isPlain(long word) {
    long notScalar = (word ^ (word << 1)) >>> 63;
    return (notScalar & ((word >>> 63) | ~Long.bitCount(word))) == 0;
  }

  /** Returns the word that a cell stands for. Only for a pool in which no thread is running. */
  public static long peek(Medium medium, long cell) {
    long word = medium.load(cell);
    if (isClaim(word)) {
      checkClaim(medium, cell, word, medium.load(cellAddress(word)));
      return checked(medium, cell, medium.load(valueAddress(word)));
    }
    return checked(medium, cell, Signed.is(word) ? Signed.value(word) : word);
  }

  /** Returns the word that a cell was found to stand for, unless no step can have written that. */
  static long checked(Medium medium, long cell, long word) {
    if (Word.isReference(word)
        ? !Block.isIntact(word) || Block.address(word) < TABLE_END
        : !Word.isScalar(word)) {
      throw overwritten(medium, cell);
    }
    return word;
  }

  /** Throws unless a claim in a cell is the one that its slot has this word for. */
  static void checkClaim(Medium medium, long cell, long claim, long inSlot) {
    if (inSlot != cellWord(claim, cell)) {
      throw overwritten(medium, cell);
    }
  }

  /**
   * Returns whether an attempt succeeded, given that its receipt is not durable yet. The cell's
   * block was guarded until then, so it is intact even if nothing links to it any more.
   *
   * @param ticket what the attempt's record names it by: a claim, or a {@link Signed#ticket}
   */
  public static boolean succeeded(Medium medium, long ticket) {
    if (!isClaim(ticket)) {
      return Signed.honours(medium, ticket);
    }
    long cell = medium.load(cellAddress(ticket));
    // In this order, since a helper notes a claim before it removes it.
    return (cell == cellWord(ticket, cell) && medium.load(Block.address(cell)) == ticket)
        || medium.load(helpedAddress(ticket)) == ticket;
  }

  /** Returns what a slot holds for the cell that a claim is aimed at. */
  static long cellWord(long claim, long cell) {
    return claim << ADDRESS_BITS | Block.address(cell);
  }

  /** Returns a claim above which none is vouched for by what an earlier process left in a slot. */
  static long lastUsed(Medium medium, int slot) {
    long last = advance(first(slot), medium.load(helpedAddress(first(slot))));
    for (int half = 0; half < 3; half++) { // Stamps wrap, so passing one may bring the other near.
      long stamp = medium.load(cellAddress(advance(first(slot), half))) >>> ADDRESS_BITS;
      long ahead = (stamp - last) & STAMP;
      last = ahead <= STAMP / 2 ? advance(last, ahead) : last;
    }
    return last;
  }

  static long first(int slot) {
    return Long.MIN_VALUE | ((long) slot << SEQUENCE_BITS);
  }

  /** Returns the claim of the same slot whose sequence is higher by {@code distance}. */
  static long advance(long claim, long distance) {
    long sequence = (1L << SEQUENCE_BITS) - 1;
    return (claim & ~sequence) | ((claim + distance) & sequence);
  }

  static long valueAddress(long claim) {
    return slotAddress(claim) + 2 * Long.BYTES * (claim & 1);
  }

  static long cellAddress(long claim) {
    return valueAddress(claim) + Long.BYTES;
  }

  static long helpedAddress(long claim) {
    return slotAddress(claim) + 4 * Long.BYTES;
  }

  private static PoolCorruptException overwritten(Medium medium, long cell) {
    return new PoolCorruptException(
        medium.name() + " is damaged: the link or number at offset " + cell + " is overwritten");
  }

  private static long slotAddress(long claim) {
    return TABLE + ((claim >>> SEQUENCE_BITS) & (SLOTS - 1)) * Medium.LINE;
  }
}
