package dev.memento.internal.pool;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.heap.Heap;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.heap.Snapshot;
import dev.memento.internal.log.Anchor;
import dev.memento.internal.log.Device;
import dev.memento.internal.log.LogMedium;
import dev.memento.internal.log.LogPolicy;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.monitor.Monitor;
import dev.memento.internal.monitor.Report;
import dev.memento.internal.replay.Journal;
import dev.memento.internal.replay.Runner;
import dev.memento.internal.replay.Target;
import dev.memento.internal.session.Claims;
import dev.memento.internal.session.Copier;
import dev.memento.internal.session.Session;
import dev.memento.internal.session.Sessions;
import dev.memento.lowlevel.Kind;
import java.io.IOException;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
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
  private final Monitor monitor;
  private final WatchedSpace space;
  private final Heap heap;
  private final Sessions sessions;
  private final Structures structures;
  private final Catalog<Runner> workers;
  private final Report report;
  private final ReentrantLock closing = new ReentrantLock();

  private Engine(Medium medium, Settings settings) {
    this.medium = medium;
    monitor = medium.monitor();
    header = new Header(medium, settings);
    space = new WatchedSpace(header, monitor);
    Hazards hazards = new Hazards(medium);
    Recovery recovery = new Recovery(medium, header, hazards, settings.salvage());
    recovery.finish();
    heap = new Heap(space, recovery.census.slabs());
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
    report = monitor.opened(recovery.describe(heap.usedAtOpen(), unfinishedOperations()));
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

  /**
   * Makes a whole copy of an open pool independent of that one's log and of this boot, durably, and
   * closes its medium.
   */
  public static void detach(Medium copy) {
    try (copy) {
      Anchor.create(copy);
      new Header(copy, new Settings(0, Settings.LARGEST, false, HeapPolicy.DEFAULT))
          .setState(new PoolState(PoolState.Use.OPEN, 0));
    }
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
      medium.syncUnlogged();
    } finally {
      session.release();
    }
    medium.backlog().sync(); // Without a session, so that any number of threads can wait here.
    medium.backlog().checkSound();
  }

  /** Copies the pool as a power cut could leave it. The copy must then be {@link #detach}ed. */
  public void copyTo(Copier.Sink sink) throws IOException {
    sessions.copier.copy(header, sink);
  }

  /** Returns the number of workers. */
  public int workerCount() {
    return workers.items().size();
  }

  /** Returns the id of each unfinished operation that is not running, by its worker's name. */
  public SortedMap<String, Long> unfinishedOperations() {
    SortedMap<String, Long> ids = new TreeMap<>();
    for (Catalog.Item<Runner> worker : workers.items()) {
      long id = worker.handle().waitingId();
      if (id >= 0) {
        ids.put(worker.name().text(), id);
      }
    }
    return Collections.unmodifiableSortedMap(ids);
  }

  /** Returns the size of the pool without its log. */
  public long heapBytes() {
    return space.bytes();
  }

  /** Returns what watches the pool. */
  public Monitor monitor() {
    return monitor;
  }

  /** Returns the account of the pool's opening. */
  public Report report() {
    return report;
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
        monitor.log(() -> "closed");
      }
    } finally {
      closing.unlock();
    }
  }

  private void shutDown() {
    sessions.shut();
    header.expectClose();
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
