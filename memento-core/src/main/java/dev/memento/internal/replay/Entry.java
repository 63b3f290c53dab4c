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
    medium.store(address, stamp);
    medium.store(address + 8, predecessor);
    medium.store(address + 16, signature);
    medium.store(address + 24, arguments);
    medium.store(address + 32, value);
    medium.store(address + 40, block);
    medium.store(address + 48, ticket);
    medium.store(sealAddress(), ticket == 0 ? takenSeal() : ~takenSeal());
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
    return seal == takenSeal() ? State.TAKEN : seal == ~takenSeal() ? State.PENDING : State.TORN;
  }

  long sealAddress() {
    return address + 56;
  }

  /** Returns the seal of this record once taken. Neither it nor its complement is ever 0. */
  long takenSeal() {
    long sum = Checksum.add(Checksum.SEED, stamp);
    sum = Checksum.add(sum, predecessor);
    sum = Checksum.add(sum, signature);
    sum = Checksum.add(sum, arguments);
    sum = Checksum.add(sum, value);
    sum = Checksum.add(sum, block);
    return (Checksum.add(sum, ticket) & ~3L) | 2;
  }

  /** Makes the mirror look older than any operation. */
  void forget() {
    stamp = 0;
    block = 0;
  }
}
