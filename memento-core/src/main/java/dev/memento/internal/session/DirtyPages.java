package dev.memento.internal.session;

import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Medium;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The pages that a {@link Copier} has yet to read: those that its sweep has not reached, and those
 * that were flushed since it read them. The first page is never among them; it is read last.
 *
 * <p>A thread that would add to a full set waits for the copier to take some, so that the copy ends
 * however fast the pool changes. While the copier's disk stalls, the set grows instead. After that,
 * threads may put back half of what the copier takes, so they go on and yet the set shrinks.
 */
final class DirtyPages {
  static final int PAGE = 4096;

  /** The most pages that are taken at once, and the usual size of a full set. */
  static final int BATCH = 512;

  private static final long POLL_NANOS = 50_000;
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private enum Phase {
    NOTING,
    /** No flush may pass. */
    HOLDING,
    OVER
  }

  private final Medium medium;
  private final LongSupplier nanoTime;
  private final BitSet dirty;
  private int count;
  private int limit = BATCH;
  private long lastTaken;
  private Phase phase = Phase.NOTING;

  // The pages that the sweep has not reached.
  private int unswept = 1;
  private int end;

  /** Starts with all pages up to {@code size} unswept. */
  DirtyPages(Medium medium, long size, LongSupplier nanoTime) {
    this.medium = medium;
    this.nanoTime = nanoTime;
    lastTaken = nanoTime.getAsLong();
    end = pageOf(size);
    dirty = new BitSet(end);
  }

  /** Notes a flush. An interrupt is kept for later. */
  void note(long address, long length) {
    for (int page = pageOf(address); (long) page * PAGE < address + length; page++) {
      if (!tryNote(page)) {
        awaitNoted(page);
      }
    }
  }

  /** Has the sweep, which has not begun, go on to {@code size}. */
  synchronized void sweepTo(long size) {
    end = pageOf(size);
  }

  /** Takes the addresses of the sweep's next pages; returns false if there are none. */
  synchronized boolean takeUnswept(Longs batch) {
    batch.clear();
    while (unswept < end && batch.size() < BATCH) {
      batch.add((long) unswept++ * PAGE);
    }
    lastTaken = nanoTime.getAsLong();
    return !batch.isEmpty();
  }

  /** Returns whether threads may soon have to wait. */
  synchronized boolean isFilling() {
    return count >= BATCH / 4;
  }

  /** Takes the addresses of flushed pages, in ascending order. */
  synchronized void takeDirty(Longs batch) {
    batch.clear();
    for (int page = 0; count > 0 && batch.size() < BATCH; count--) {
      page = dirty.nextSetBit(page);
      dirty.clear(page);
      batch.add((long) page * PAGE);
    }
    limit = Math.max(BATCH, count + BATCH / 2);
    lastTaken = nanoTime.getAsLong();
  }

  /** Takes all flushed pages and holds up each flush from now on, unless they are too many. */
  synchronized boolean takeLast(Longs batch) {
    if (count > BATCH) {
      return false;
    }
    takeDirty(batch);
    phase = Phase.HOLDING;
    return true;
  }

  /** Lets all flushes pass, for good. */
  synchronized void release() {
    phase = Phase.OVER;
  }

  private synchronized boolean tryNote(int page) {
    if (phase == Phase.HOLDING) {
      return false;
    }
    if (phase == Phase.OVER || page == 0 || (page >= unswept && page < end) || dirty.get(page)) {
      return true;
    }
    if (count >= limit && nanoTime.getAsLong() - lastTaken <= PATIENCE_NANOS) {
      return false;
    }
    dirty.set(page);
    count++;
    return true;
  }

  private void awaitNoted(int page) {
    boolean interrupted = false;
    do {
      interrupted |= Thread.interrupted();
      medium.park(POLL_NANOS);
    } while (!tryNote(page));
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static int pageOf(long address) {
    return (int) (address / PAGE);
  }
}
