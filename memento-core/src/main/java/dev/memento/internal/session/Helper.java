package dev.memento.internal.session;

import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;

/** Finishes, for a reader, the write that it found under way in a cell. */
final class Helper {
  private final Medium medium;
  private final Flusher flusher;

  Helper(Medium medium, Flusher flusher) {
    this.medium = medium;
    this.flusher = flusher;
  }

  /** Returns the value of a signed word, after making the word durable if it is flagged. */
  long settle(long cell, long signed) {
    if ((signed & Signed.FLAG) != 0) {
      persist(cell);
      unflag(cell, signed);
    }
    return Signed.value(signed);
  }

  /** The cell never changes otherwise, so this needs no CAS. */
  void unflag(long cell, long signed) {
    medium.store(cell, signed & ~Signed.FLAG);
  }

  /** Tries to remove another session's claim. A lost race means that someone else progressed. */
  void help(long cell, long claim) {
    long helpedAddress = Claims.helpedAddress(claim);
    long value = medium.load(Claims.valueAddress(claim));
    long aim = medium.load(Claims.cellAddress(claim));
    long helped = medium.load(helpedAddress);
    if (medium.load(cell) != claim) {
      return; // Else helped might already name a later claim, which must not be overwritten.
    }
    Claims.checkClaim(medium, cell, claim, aim);
    Claims.checked(medium, cell, value);
    persist(cell);
    if (medium.compareAndSet(helpedAddress, helped, claim)) {
      flusher.flush(helpedAddress, Long.BYTES);
      flusher.fence();
      medium.compareAndSet(cell, claim, value);
    }
  }

  void persist(long cell) {
    flusher.flush(cell, Long.BYTES);
    flusher.fence();
  }
}
