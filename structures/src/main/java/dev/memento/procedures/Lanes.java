package dev.memento.procedures;

import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.error.MementoException;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The workers behind a set of procedures: as many as requests have ever been in flight at once.
 * Their number is in the {@link Root} before any of them runs, so opening finds them all.
 *
 * <p>They also keep the clock. An operation's id is the uptime at which it began, so the highest id
 * says, at no cost, where the clock is to go on after a restart.
 */
final class Lanes {
  static final int LIMIT = 1 << 16;

  /** With its header 32 KiB, which no gap between small blocks can hold. */
  private static final Shape WHOLE_CHUNK = new Shape(4095, 0, 0);

  private final Pool pool;
  private final Structure structure;
  private final String prefix;
  private final Queue<Lane> all = new ConcurrentLinkedQueue<>();
  private final Deque<Lane> idle = new ConcurrentLinkedDeque<>();
  private final Queue<Lane> unopened = new ConcurrentLinkedQueue<>();
  private final AtomicInteger size = new AtomicInteger();
  private volatile boolean mayBeFull;

  /** The value of {@link System#nanoTime} at an uptime of zero. Fixed once the lanes are open. */
  private volatile long origin = System.nanoTime();

  Lanes(Pool pool, Structure structure) {
    this.pool = pool;
    this.structure = structure;
    long tag = structure.step(step -> Root.field(step, structure.root(), Root.TAG));
    prefix = prefix(structure.name(), tag);
  }

  /** Opens the lanes that the pool has. None is idle until it is given back. */
  void open() {
    long count = structure.step(step -> Root.count(step, structure.root(), Root.LANES));
    long latest = 0;
    while (size.get() < count) {
      latest = Math.max(latest, add(true).worker().latestId());
    }
    origin = System.nanoTime() - latest;
  }

  /** Lets the workers be opened again. */
  void close() {
    all.forEach(Lane::close);
  }

  /** Returns for how many nanoseconds the lanes have been open, over all runs of the program. */
  long uptime() {
    return System.nanoTime() - origin;
  }

  Stream<Lane> all() {
    return all.stream();
  }

  /** Returns the idle lane that was used last, or null. */
  @Nullable Lane takeIdle() {
    return idle.pollFirst();
  }

  /** Returns a lane whose worker is still to be opened. */
  Lane takeNew() {
    if (mayBeFull) {
      structure.step(Lanes::checkRoom);
      mayBeFull = false;
    }
    Lane lane = unopened.poll();
    return lane != null ? lane : add(false);
  }

  /** Takes back a lane that has no unfinished operation. */
  void giveBack(Lane lane) {
    lane.flight = null;
    if (lane.hasWorker()) {
      idle.addFirst(lane);
    } else {
      unopened.add(lane);
    }
  }

  /**
   * Has the next new lane check for room first. A worker is never freed and may come from the
   * pool's reserve, so requests that strand in a full pool would use that up.
   */
  void noteFullPool() {
    mayBeFull = true;
  }

  /** Returns how the names of a set's workers begin. */
  static String prefix(String set, long tag) {
    return set + '/' + Integer.toHexString((int) tag) + '/';
  }

  private static boolean checkRoom(Step step) {
    step.discard(step.allocate(WHOLE_CHUNK));
    return true;
  }

  private Lane add(boolean counted) {
    int index = size.getAndUpdate(lanes -> Math.min(lanes + 1, LIMIT));
    if (index == LIMIT) {
      throw new MementoException(
          "\"%s\" is at its limit of %d unfinished requests; retry or abandon some"
              .formatted(structure.name(), LIMIT));
    }
    Lane lane = new Lane(() -> openWorker(index, counted));
    all.add(lane);
    return lane;
  }

  private Worker openWorker(int index, boolean counted) {
    Worker worker = pool.worker(prefix + index);
    try {
      if (!counted) {
        structure.step(step -> countAtLeast(step, index + 1));
      }
      return worker;
    } catch (RuntimeException | Error failure) {
      worker.close();
      throw failure;
    }
  }

  private boolean countAtLeast(Step step, int lanes) {
    while (true) {
      long count = Root.count(step, structure.root(), Root.LANES);
      if (count >= lanes
          || step.swap(structure.root(), Root.LANES, Seals.word(count), Seals.word(lanes))) {
        return true;
      }
    }
  }
}
