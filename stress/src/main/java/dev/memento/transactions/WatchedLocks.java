package dev.memento.transactions;

import dev.memento.Pool;
import dev.memento.lowlevel.Step;
import dev.memento.testkit.simulation.Transactional.Watch;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * The locks of a set of transactions, with each access in sight of the crash kit. Otherwise it
 * could not switch threads between a read and its validation, or between two locks. In this
 * package, since users cannot ask for that.
 */
@NullMarked
public final class WatchedLocks extends Shared {
  /** Weak, since the locks are kept for as long as anything leads to their pool. */
  private final WeakReference<Supplier<@Nullable Watch>> source;

  private final List<Thread> waiting = new ArrayList<>();

  private WatchedLocks(Concurrency concurrency, long root, Supplier<@Nullable Watch> watch) {
    super(concurrency, root);
    source = new WeakReference<>(watch);
  }

  /**
   * Opens a set with such locks; {@code watch}, which the caller must keep, gives null until the
   * kit is watching.
   */
  public static Transactions open(
      Pool pool, Concurrency concurrency, Supplier<@Nullable Watch> watch) {
    return Transactions.open(
        pool, "t", concurrency, root -> new WatchedLocks(concurrency, root, watch));
  }

  /** One more try stands for all spinning, and one sleep until a lock is released for many. */
  @Override
  int await(Step step, int times) {
    if (times == 0) {
      return LocksControl.PATIENCE;
    }
    waiting.add(Thread.currentThread());
    step.pause(0);
    return OVERDUE;
  }

  @Override
  long version() {
    stop();
    return super.version();
  }

  @Override
  boolean isTorn() {
    stop();
    return super.isTorn();
  }

  @Override
  void setTorn(boolean now) {
    stop();
    super.setTorn(now);
  }

  @Override
  boolean tryLock(long snapshot) {
    stop();
    return super.tryLock(snapshot);
  }

  @Override
  void unlock() {
    stop();
    super.unlock();
    wakeAll();
  }

  @Override
  int holders(int stripe) {
    stop();
    return super.holders(stripe);
  }

  @Override
  boolean swapHolders(int stripe, int expected, int update) {
    stop();
    return super.swapHolders(stripe, expected, update);
  }

  @Override
  void dropHolders(int stripe, int count) {
    stop();
    super.dropHolders(stripe, count);
    wakeAll();
  }

  @Override
  @Nullable Control firstInLine() {
    stop();
    return super.firstInLine();
  }

  @Override
  void joinLine(Control control) {
    stop();
    super.joinLine(control);
  }

  @Override
  void leaveLine(Control control) {
    stop();
    super.leaveLine(control);
    wakeAll();
  }

  @Override
  long changedAt(long block) {
    stop();
    return super.changedAt(block);
  }

  @Override
  void noteChanged(long block) {
    stop();
    super.noteChanged(block);
  }

  private @Nullable Watch watch() {
    return Objects.requireNonNull(source.get(), "the caller has let go of its watch").get();
  }

  private void stop() {
    Watch kit = watch();
    if (kit != null) {
      kit.beforeLockAccess();
    }
  }

  private void wakeAll() {
    Watch kit = watch();
    if (kit != null) {
      waiting.forEach(kit::wake);
      waiting.clear();
    }
  }
}
