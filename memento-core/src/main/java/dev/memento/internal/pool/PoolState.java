package dev.memento.internal.pool;

import dev.memento.internal.medium.Medium;
import java.util.Optional;

/**
 * How a pool was left, in the 40 bits that the header has for it.
 *
 * @param use whether and how it is in use
 * @param detail for a closed pool, the chunk of its snapshot; for one in use without protection
 *     from power loss, 38 bits of the boot's identity
 */
record PoolState(Use use, long detail) {
  /** In the order of their codes. */
  enum Use {
    CLOSED,
    OPEN,
    OPEN_UNTIL_REBOOT
  }

  static final int NO_SNAPSHOT = 0;

  /** Like a pool left in use under a boot that no machine has. */
  static final PoolState FAILED_SYNC = new PoolState(Use.OPEN_UNTIL_REBOOT, 0);

  static PoolState closed(int snapshotChunk) {
    return new PoolState(Use.CLOSED, snapshotChunk);
  }

  static PoolState openOn(Medium medium) {
    return medium.persistence().survivesPowerLoss()
        ? new PoolState(Use.OPEN, 0)
        : new PoolState(Use.OPEN_UNTIL_REBOOT, boot(medium));
  }

  static Optional<PoolState> decode(long bits) {
    int code = (int) (bits & 3);
    return code < Use.values().length
        ? Optional.of(new PoolState(Use.values()[code], bits >>> 2))
        : Optional.empty();
  }

  @SuppressWarnings("EnumOrdinal") // The order is the format.
  long encode() {
    return (detail << 2) | use.ordinal();
  }

  /** Returns whether stores that an operation relied on may have been lost with the power. */
  boolean mayHaveLostStores(Medium medium) {
    return use == Use.OPEN_UNTIL_REBOOT && (detail == 0 || detail != boot(medium));
  }

  private static long boot(Medium medium) {
    return medium.bootId() & ((1L << 38) - 1);
  }
}
