package dev.memento.transactions;

/**
 * The word that says which of a {@link Node}'s slots are in use, and in what order. The idea is
 * from "Cache Craftiness for Fast Multicore Key-Value Storage": an insert then writes one slot and
 * this word, and shifts nothing.
 *
 * <pre>
 * | 00 | parity | inner | the slot at each of 14 places: 4 bits each | places in use: 4 |
 * </pre>
 *
 * <p>The places that are not in use hold the free slots.
 */
final class Order {
  static final int SLOTS = 14;

  private static final long PARITY = 1L << 61;
  private static final long INNER = 1L << 60;
  private static final long PLACES = INNER - 16;
  private static final long ASCENDING = 0xDCBA98765432100L;

  private Order() {}

  /** Returns the order of a node whose first slots are in use, in ascending order. */
  static long of(boolean inner, int count) {
    return sealed((inner ? INNER : 0) | ASCENDING | count);
  }

  static boolean isIntact(long order) {
    return order >>> 62 == 0 && (Long.bitCount(order) & 1) == 1 && count(order) <= SLOTS;
  }

  static boolean isInner(long order) {
    return (order & INNER) != 0;
  }

  static int count(long order) {
    return (int) order & 15;
  }

  static int slot(long order, int place) {
    return (int) (order >>> shift(place)) & 15;
  }

  /** Returns the order with the first free slot put in use at a place. */
  static long inserted(long order, int place) {
    return sealed(moved(order, count(order), place) + 1);
  }

  /** Returns the order with the slot at a place freed. */
  static long removed(long order, int place) {
    return sealed(moved(order, place, SLOTS - 1) - 1);
  }

  /** Returns the order with only its first places in use. */
  static long truncated(long order, int count) {
    return sealed(order - count(order) + count);
  }

  private static long moved(long order, int from, int to) {
    long places = order & PLACES;
    long without = (places & below(from)) | ((places >>> 4) & ~below(from));
    long with = (without & below(to)) | ((without & ~below(to)) << 4);
    return (order & ~PLACES) | with | (long) slot(order, from) << shift(to);
  }

  private static long below(int place) {
    return (1L << shift(place)) - 1;
  }

  private static int shift(int place) {
    return 4 * (place + 1);
  }

  private static long sealed(long order) {
    return (Long.bitCount(order) & 1) == 1 ? order : order ^ PARITY;
  }
}
