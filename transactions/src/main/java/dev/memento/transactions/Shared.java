package dev.memento.transactions;

import dev.memento.lowlevel.Step;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * What the threads of one set of transactions share in ordinary memory; a crash resets it.
 *
 * <p>Its heart is a sequence lock. The {@code version} is odd while a thread holds that, and only
 * the holder changes the pool. Locks are released without touching the pool, so a thread that is
 * dying releases them too. If it was in the middle of a {@link Log}, it leaves the data
 * <i>torn</i>, and the next thread finishes that log before anything is read.
 *
 * <p>Each access has a method of its own, which the crash tests override to switch threads there.
 */
class Shared {
  static final int STRIPES = 1 << 14;

  /** After so many waits, a thread joins the line. Much sooner, and the line would never empty. */
  static final int OVERDUE = 700;

  private static final int SPINS = 200;
  private static final long PAUSE_NANOS = 20_000;

  final Concurrency concurrency;
  final long root;
  final Log log;

  /** For {@link Concurrency#LOCKS}: each stripe's number of readers, or -1 for a writer. */
  private final AtomicIntegerArray locks;

  /** The attempts that have waited or failed too often, in the order in which they will run. */
  private final Queue<Control> line = new ConcurrentLinkedQueue<>();

  /** For {@link Concurrency#NOREC}: the version at which each stripe last had a block changed. */
  private final AtomicLongArray changedAt;

  private final AtomicLong version = new AtomicLong();

  /** True at first, since the last process may have died in the middle of a log. */
  private volatile boolean torn = true;

  Shared(Concurrency concurrency, long root) {
    this.concurrency = concurrency;
    this.root = root;
    log = new Log(this, root);
    locks = new AtomicIntegerArray(concurrency == Concurrency.LOCKS ? STRIPES : 0);
    changedAt = new AtomicLongArray(concurrency == Concurrency.NOREC ? STRIPES : 0);
  }

  static int stripe(long block, int cell) {
    return LongIndex.hash(block, cell) & (STRIPES - 1);
  }

  /** Waits a moment, longer if it has waited so many times already; returns the next count. */
  int await(Step step, int times) {
    if (times < SPINS) {
      Thread.onSpinWait();
    } else {
      step.pause(PAUSE_NANOS);
    }
    return Math.min(times + 1, OVERDUE);
  }

  long version() {
    return version.get();
  }

  boolean isTorn() {
    return torn;
  }

  void setTorn(boolean now) {
    torn = now;
  }

  /** Takes the lock, if nobody has had it since a {@linkplain Control#snapshot snapshot}. */
  boolean tryLock(long snapshot) {
    return version.compareAndSet(snapshot, snapshot + 1);
  }

  void unlock() {
    version.setRelease(version.getPlain() + 1);
  }

  int holders(int stripe) {
    return locks.get(stripe);
  }

  boolean swapHolders(int stripe, int expected, int update) {
    return locks.compareAndSet(stripe, expected, update);
  }

  void dropHolders(int stripe, int count) {
    locks.addAndGet(stripe, -count);
  }

  /** Returns the attempt that the others give way to, if there is one. */
  @Nullable Control firstInLine() {
    return line.peek();
  }

  void joinLine(Control control) {
    line.add(control);
  }

  void leaveLine(Control control) {
    line.remove(control);
  }

  /** Returns a version no earlier than the last at which a block was changed or freed. */
  long changedAt(long block) {
    return changedAt.get(stripe(block, 0));
  }

  void noteChanged(long block) {
    changedAt.setRelease(stripe(block, 0), version.getPlain());
  }
}
