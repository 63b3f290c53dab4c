package dev.memento.internal.pool;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.heap.Heap;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.heap.Snapshot;
import dev.memento.internal.log.Device;
import dev.memento.internal.log.LogMedium;
import dev.memento.internal.log.LogPolicy;
import dev.memento.internal.medium.Backlog;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.replay.Journal;
import dev.memento.internal.replay.Runner;
import dev.memento.internal.replay.Target;
import dev.memento.internal.session.Claims;
import dev.memento.internal.session.Session;
import dev.memento.internal.session.Sessions;
import dev.memento.lowlevel.Kind;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;

/** An open pool: its layers put together on a medium. */
public final class Engine {
  /** The address of the block that all live blocks are reachable from. */
  public static final long ROOTS = Header.ROOTS;

  /** The address below which there are no blocks of the heap. */
  public static final long HEAP = Claims.TABLE_END;

  static final Kind WORKER = new Kind("worker", 1, "");

  private final Medium medium;
  private final Header header;
  private final Heap heap;
  private final Sessions sessions;
  private final Structures structures;
  private final Catalog<Runner> workers;
  private final ReentrantLock closing = new ReentrantLock();

  private Engine(Medium medium, Settings settings) {
    this.medium = medium;
    header = new Header(medium, settings);
    Hazards hazards = new Hazards(medium);
    Recovery recovery = new Recovery(medium, header, hazards, settings.salvage());
    recovery.finish();
    heap = new Heap(header, recovery.census.slabs());
    sessions =
        new Sessions(medium, heap, settings.heapPolicy(), hazards, recovery.census.retired());
    Target roots = new Target(sessions, 0, medium.name(), Block.reference(ROOTS));
    structures = new Structures(sessions, roots, recovery.structures);
    medium.backlog().onFailure(structures::wakeWaiters);
    workers =
        new Catalog<>(
            roots,
            Header.WORKERS,
            name -> new Runner(new Journal(name.text(), name.root(), hazards), sessions));
    recovery.journals.forEach(
        (name, journal) -> workers.adopt(name, new Runner(journal, sessions)));
  }

  /** Opens, recovers or creates the pool on a medium, which is closed if that fails. */
  public static Engine open(Medium medium, Settings settings) {
    boolean opened = false;
    try {
      Engine engine = new Engine(medium, settings);
      opened = true;
      return engine;
    } finally {
      if (!opened) {
        medium.close();
      }
    }
  }

  /** Creates or completes the pool on a device, and returns the medium that logs to it. */
  public static LogMedium logTo(Device device, Settings settings, LogPolicy policy) {
    long size;
    try {
      size = Chunks.bytes(new Header(device, settings).limit());
    } catch (RuntimeException | Error failure) {
      try (device) {
        throw failure;
      }
    }
    return LogMedium.over(device, size, policy);
  }

  /** Returns the structures. */
  public Structures structures() {
    return structures;
  }

  /** Returns the runner of the worker of that name, after creating the worker if it is absent. */
  public Runner worker(String text) {
    sessions.checkOpen();
    return workers.open(text, WORKER, step -> step.allocate(Journal.SHAPE)).handle();
  }

  /** Makes everything so far durable. */
  public void sync() {
    Session session = sessions.borrow();
    try {
      if (medium.backlog() == Backlog.NONE) {
        medium.sync();
      }
    } finally {
      session.release();
    }
    medium.backlog().sync();
    medium.backlog().checkSound();
  }

  /** Returns the medium, for its description. */
  public Medium medium() {
    return medium;
  }

  /** Returns the heap. */
  public Heap heap() {
    return heap;
  }

  /** Returns the sessions. */
  public Sessions sessions() {
    return sessions;
  }

  /** Waits for running steps, leaves the file clean and releases it. Later calls do nothing. */
  public void close() {
    sessions.checkOutside("close the pool");
    closing.lock();
    try {
      if (sessions.isOpen()) {
        shutDown();
      }
    } finally {
      closing.unlock();
    }
  }

  private void shutDown() {
    sessions.shut();
    try (medium) {
      structures.wakeWaiters();
      sessions.resolveAll();
      workers.items().forEach(worker -> worker.handle().settle());
      Longs retired = sessions.settle();
      int snapshot = structures.save() ? saveHeap(retired) : PoolState.NO_SNAPSHOT;
      medium.sync();
      header.setState(PoolState.closed(snapshot));
    }
  }

  private int saveHeap(Longs retired) {
    try {
      return Snapshot.write(medium, heap, retired);
    } catch (IOException noRoom) {
      return PoolState.NO_SNAPSHOT; // The next open traces instead.
    }
  }
}
