package dev.memento.lowlevel;

/**
 * The values that a cell can hold: scalars and references, both as {@code long}s.
 *
 * <p>A scalar is a number from -2<sup>62</sup> to 2<sup>62</sup> - 1 and stands for itself. A
 * reference comes from {@link Step#allocate} and is opaque. The two never coincide, which is how a
 * pool finds its live blocks without the classes that made them.
 */
public final class Word {
  /** The scalar zero, which every new cell holds and which also serves as "no block". */
  public static final long NULL = 0;

  /** What a cell holds once {@link Step#delete} has marked it: a scalar that is far from null. */
  public static final long DELETED = 0xDE1E7EDL;

  private static final int TAG_SHIFT = 40;
  private static final int MAX_TAG = (1 << 22) - 1;

  private Word() {}

  /**
   * Returns a reference to the same block that carries {@code tag}, from 0 to 2<sup>22</sup> - 1. A
   * new reference carries 0. The tag is for marks: it counts when words are compared, and is
   * ignored when one is followed.
   */
  public static long withTag(long reference, int tag) {
    if (!isReference(reference) || tag < 0 || tag > MAX_TAG) {
      throw new IllegalArgumentException("Cannot tag " + reference + " with " + tag);
    }
    int changed = tag(reference) ^ tag;
    return reference ^ ((long) changed << TAG_SHIFT) ^ (Integer.bitCount(changed) & 1); // Parity.
  }

  /** Returns the tag of a reference, or 0 for a scalar. */
  public static int tag(long word) {
    return isReference(word) ? (int) (word >>> TAG_SHIFT) & MAX_TAG : 0;
  }

  /** Returns whether {@code word} is a number that a cell can hold as it is. */
  public static boolean isScalar(long word) {
    return (word ^ (word << 1)) >= 0;
  }

  /** Returns whether {@code word}, as read from a cell, refers to a block. */
  public static boolean isReference(long word) {
    return word >>> 62 == 1;
  }
}
