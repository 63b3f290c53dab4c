package dev.memento.internal.session;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.lowlevel.Word;

/**
 * One session's side of the lock-free, durable, detectable CAS on an 8-byte cell.
 *
 * <p>It keeps the lock, commit and unlock phases of Algorithm 5 in "Memento: A Framework for
 * Detectable Recoverability in Persistent Memory", but the lock is a unique {@linkplain Claims
 * claim} and not a value with a parity bit. Nothing compares times, so no clock can break it, and
 * there is no ABA for helpers to guard against.
 *
 * <ol>
 *   <li><b>Prepare.</b> Put the cell's address and new value in the slot; the caller writes a
 *       record that names the claim. Fence.
 *   <li><b>Install</b> the claim by CAS: the linearization point.
 *   <li><b>Persist</b> the cell. Fence: the durability point. No reader gets past a claim before.
 *   <li><b>Sign</b> the caller's receipt, a word in its record that says "succeeded".
 *   <li><b>Release.</b> After the session's next fence, which carries the receipt, replace the
 *       claim by the value. The fence after that carries the cell.
 * </ol>
 *
 * <p>A {@linkplain Helper reader} that meets a claim does 3, notes the claim in the slot's {@code
 * helped} word in place of 4, and does 5. So a success costs two fences, a failure one, a read
 * none, and helping two.
 *
 * <p><b>Invariant.</b> From the moment a claim is durable, its success has durable evidence: the
 * claim in its cell, {@code helped}, or the receipt. Each is durable before the one it replaces can
 * vanish. The cell's block stays guarded until the receipt is durable, whether that says success or
 * nothing, so recovery can look at the cell even if the block has been unlinked. A crash before 2
 * leaves no evidence, and the step starts afresh. A crash can also bring back a released claim; its
 * value is then still in the slot, because the next success uses the other half of that, and its
 * second fence makes the release durable.
 *
 * <p><b>Insert and delete</b> are the case of a cell that is written only once. They install a
 * {@link Signed} word, which is its own lasting evidence, so they need no slot, no note and no
 * release.
 */
final class DetectableCas {
  private enum Phase {
    IDLE,
    /** The word may or may not have been installed. */
    TRYING,
    INSTALLED,
    /** Durable and signed, but the session has yet to act on the success. */
    DONE
  }

  private final Medium medium;
  private final Flusher flusher;
  private final Guards guards;
  private final Riders riders;
  private final Helper helper;
  private final int slot;

  private long lastClaim;

  // The attempt in flight.
  private Phase phase = Phase.IDLE;
  private long word;
  private long value;
  private long cell;

  /** The address of each receipt, and after it the signature to put there. */
  private final Longs receipts = new Longs();

  // A claim that awaits release until its receipts are durable; heldClaim is 0 if there is none.
  private long heldClaim;
  private long heldValue;
  private long heldCell;

  DetectableCas(Medium medium, Flusher flusher, Guards guards, Riders riders, int slot) {
    this.medium = medium;
    this.flusher = flusher;
    this.guards = guards;
    this.riders = riders;
    this.slot = slot;
    helper = new Helper(medium, flusher);
  }

  /** Returns the word that a cell stands for, helping whoever is writing it. */
  long read(long address) {
    long seen = medium.load(address);
    return Claims.isPlain(seen) ? seen : interpret(address, seen);
  }

  /** Returns whether a cell still stands for a word that was read from it. */
  boolean holds(long address, long word) {
    long seen = medium.load(address);
    return seen == word || (!Claims.isPlain(seen) && interpret(address, seen) == word);
  }

  private long interpret(long address, long first) {
    for (long seen = first; ; seen = medium.load(address)) {
      if (!Claims.isClaim(seen)) {
        return Claims.checked(
            medium, address, Signed.is(seen) ? helper.settle(address, seen) : seen);
      }
      if (seen == heldClaim) {
        return heldValue;
      }
      helper.help(address, seen);
    }
  }

  void persist(long address) {
    helper.persist(address);
  }

  /** Starts an attempt to write {@code update}, and returns its claim as its ticket. */
  long prepare(long address, long update) {
    if (lastClaim == 0) {
      lastClaim = Claims.lastUsed(medium, slot);
    }
    lastClaim = Claims.advance(lastClaim, 2); // Only a success moves on to the other value word.
    word = lastClaim;
    cell = address;
    value = update;
    receipts.clear();
    medium.store(Claims.valueAddress(word), update);
    medium.store(Claims.cellAddress(word), Claims.cellWord(word, address));
    flusher.flush(Claims.valueAddress(word), 2 * Long.BYTES);
    return word;
  }

  /** Starts an attempt to write a cell for good, which was just seen null; returns its ticket. */
  long prepareFinal(long address, long update, boolean flagged) {
    word = Signed.of(slot, update, flagged);
    cell = address;
    receipts.clear();
    return Signed.ticket(slot, address);
  }

  /** Has {@code signature} stored at {@code address} if the prepared attempt succeeds. */
  void addReceipt(long address, long signature) {
    receipts.add(address);
    receipts.add(signature);
  }

  /** Makes the prepared attempt on a guarded block. A success must be {@link #resolve}d next. */
  boolean install(long block, long expected) {
    fence();
    guards.holdClaimed(block);
    phase = Phase.TRYING;
    if (!replace(cell, expected, word)) { // Linearization point.
      fail();
      return false;
    }
    phase = Phase.INSTALLED;
    return true;
  }

  /** A plain CAS on the word that a cell stands for. */
  boolean swing(long address, long expected, long update) {
    if (heldClaim != 0 && heldCell == address) {
      fence();
    }
    return replace(address, expected, update);
  }

  /**
   * Finishes the attempt in flight, even one that a dying thread cut short, and returns whether it
   * succeeded. If so, call {@link #acknowledge}.
   */
  boolean resolve() {
    if (phase == Phase.TRYING) {
      long ticket = Signed.is(word) ? Signed.ticket(slot, cell) : word;
      if (Claims.succeeded(medium, ticket)) {
        phase = Phase.INSTALLED;
      } else {
        fail();
      }
    }
    if (phase == Phase.INSTALLED) {
      complete();
    }
    return phase == Phase.DONE;
  }

  void acknowledge() {
    phase = Phase.IDLE;
  }

  /** Fences, and lets go of what the last attempt held until its receipts were durable. */
  void fence() {
    riders.fence();
    if (heldClaim != 0) {
      release(heldCell, heldClaim, heldValue);
      heldClaim = 0;
    }
    guards.releaseClaimed();
  }

  private boolean replace(long address, long expected, long update) {
    while (!medium.compareAndSet(address, expected, update)) {
      if (read(address) != expected) {
        return false;
      }
      if (expected != Word.NULL && Signed.is(medium.load(address))) {
        throw new PoolCorruptException(
            "%s is damaged, or a step is at fault: the cell at offset %d is marked as written by insert or delete, and can never change"
                .formatted(medium.name(), address));
      }
    }
    return true;
  }

  private void complete() {
    flusher.flush(cell, Long.BYTES);
    riders.fence();
    for (int i = 0; i != receipts.size(); i += 2) {
      sign(receipts.get(i), receipts.get(i + 1));
    }
    if (!Signed.is(word)) {
      completeClaim();
    } else if ((word & Signed.FLAG) != 0) {
      helper.unflag(cell, word);
    }
    end(Phase.DONE);
  }

  private void completeClaim() {
    lastClaim = Claims.advance(word, 1);
    if (receipts.isEmpty()) {
      release(cell, word, value);
    } else {
      heldValue = value;
      heldCell = cell;
      heldClaim = word;
    }
  }

  private void fail() {
    for (int i = 0; i != receipts.size(); i += 2) {
      sign(receipts.get(i), 0); // An empty receipt withdraws the record and its ticket.
    }
    end(Phase.IDLE);
  }

  private void end(Phase next) {
    phase = next;
    if (receipts.isEmpty()) {
      guards.releaseClaimed();
    }
  }

  private void sign(long receipt, long signature) {
    medium.store(receipt, signature);
    riders.addWord(receipt);
  }

  private void release(long address, long claim, long newValue) {
    medium.compareAndSet(address, claim, newValue); // Fails if a helper was first.
    riders.addWord(address);
  }
}
