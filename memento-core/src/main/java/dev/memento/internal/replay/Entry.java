package dev.memento.internal.replay;

import dev.memento.internal.heap.Checksum;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Session;

/**
 * One record of a step: eight words in a {@link Label}'s block, mirrored in ordinary memory.
 *
 * <pre>
 * | stamp | predecessor | signature | arguments | value | block | ticket | seal |
 * </pre>
 *
 * <p>The seal commits the record. It is 0 in an empty one, the checksum of the other words while
 * the ticket's fate is open, and that checksum's complement once the step is taken. The words may
 * persist in any order, so a record that a crash has torn has none of the three.
 */
final class Entry {
  /** What the seal says. */
  enum State {
    EMPTY,
    TORN,
    PENDING,
    TAKEN
  }

  static final int WORDS = 8;
  static final long EMPTY_SEAL = 0;

  final long address;

  /** When the step was taken, on its worker's own clock. */
  long stamp;

  /**
   * The stamp of the step that a replay passes just before this one, or of the operation's
   * beginning.
   */
  long predecessor;

  /** A {@link Signature}. */
  long signature;

  /** A digest of the encoded arguments. */
  long arguments;

  long value;

  /** A reference to the block that this record pins, or 0. */
  long block;

  /** The ticket of the step's attempt, or 0 if the step changed nothing. */
  long ticket;

  private long takenSeal;

  Entry(long address) {
    this.address = address;
  }

  /** Stores and flushes the record: pending if it has a ticket, else taken. */
  void write(Session session) {
    store(session.medium());
    session.flush(address, WORDS * Long.BYTES);
  }

  /** Stores the record without flushing it. */
  void store(Medium medium) {
    takenSeal = checksum();
    medium.storeFour(address, stamp, predecessor, signature, arguments);
    medium.storeFour(address + 32, value, block, ticket, ticket == 0 ? takenSeal : ~takenSeal);
  }

  /** Writes the record for the attempt that {@code session} has prepared, to be signed by that. */
  void writePending(Session session, long attemptTicket) {
    ticket = attemptTicket;
    write(session);
    session.addReceipt(sealAddress(), takenSeal());
  }

  /** Loads the record. Unless it is pending or taken, its words mean nothing. */
  State read(Medium medium) {
    long seal = medium.load(sealAddress());
    if (seal == EMPTY_SEAL) {
      return State.EMPTY;
    }
    stamp = medium.load(address);
    predecessor = medium.load(address + 8);
    signature = medium.load(address + 16);
    arguments = medium.load(address + 24);
    value = medium.load(address + 32);
    block = medium.load(address + 40);
    ticket = medium.load(address + 48);
    takenSeal = checksum();
    return seal == takenSeal ? State.TAKEN : seal == ~takenSeal ? State.PENDING : State.TORN;
  }

  long sealAddress() {
    return address + 56;
  }

  /** Returns the seal, once taken, of the record as it was last stored or read. */
  long takenSeal() {
    return takenSeal;
  }

  /** Neither the result nor its complement is ever 0. */
  private long checksum() {
    long sum =
        Checksum.share(0, stamp)
            + Checksum.share(1, predecessor)
            + Checksum.share(2, signature)
            + Checksum.share(3, arguments)
            + Checksum.share(4, value)
            + Checksum.share(5, block)
            + Checksum.share(6, ticket);
    return (sum & ~3L) | 2;
  }

  /** Makes the mirror look older than any operation. */
  void forget() {
    stamp = 0;
    block = 0;
  }
}
