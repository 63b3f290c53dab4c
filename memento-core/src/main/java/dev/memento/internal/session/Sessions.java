package dev.memento.internal.session;

import dev.memento.error.MementoException;
import dev.memento.internal.heap.Allocator;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.heap.Heap;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.heap.Limbo;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Medium;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A pool's sessions: as many as have ever been in use at once. Borrowing is lock-free unless a
 * throng of threads is in the middle of steps.
 */
public final class Sessions {
  private static final int THRONG = 256;

  /** What stops the steps while the medium is trimmed. */
  public final Pause pause;

  /** What copies the pool while they run. */
  public final Copier copier;

  private final Medium medium;
  private final Calls calls;
  private final Heap heap;
  private final HeapPolicy policy;
  private final Hazards hazards;
  private final AtomicReference<Session[]> all = new AtomicReference<>(new Session[0]);
  private final ReentrantLock line = new ReentrantLock();

  /** The slot that a thread used last: likely to be free, and warm in its cache. */
  @SuppressWarnings("ThreadLocalUsage") // One for each pool; it holds only a number.
  private final ThreadLocal<Integer> favourite = ThreadLocal.withInitial(() -> 0);

  private volatile boolean closing;

  /**
   * Creates the sessions of a pool, and takes over the blocks that were retired before it opened.
   */
  public Sessions(Medium medium, Heap heap, HeapPolicy policy, Hazards hazards, Longs retired) {
    this.medium = medium;
    this.heap = heap;
    this.policy = policy;
    this.hazards = hazards;
    calls = new Calls(medium.backlog());
    pause = new Pause(medium, this::all);
    copier = new Copier(this, medium);
    Session first = newSession(0);
    for (int i = 0; i < retired.size(); i++) {
      first.limbo.retire(retired.get(i));
    }
    first.release();
    all.set(new Session[] {first});
  }

  /** Returns the medium; touch it only from inside a session. */
  public Medium medium() {
    return medium;
  }

  /** Returns what makes calls wait for the medium. */
  public Calls calls() {
    return calls;
  }

  /** Returns the registry of guards and pins. */
  public Hazards hazards() {
    return hazards;
  }

  /** Returns a clean session that the caller is inside of. */
  public Session borrow() {
    Headroom.check();
    return borrow(null);
  }

  /** The same, for a caller that has checked its {@link Headroom} and may have a favourite. */
  public Session borrow(@Nullable Session usual) {
    checkOpen();
    pause.awaitTrim();
    Session session = usual != null && usual.gate.borrow() ? usual : find();
    boolean usable = false;
    try {
      checkOpen(); // Again: closing may have missed a new session.
      pause.pass(session);
      session.mend();
      usable = true;
      return session;
    } finally {
      if (!usable) {
        session.release();
      }
    }
  }

  /** Returns the bytes in blocks that are allocated, including those waiting in limbo. */
  public long usedBytes() {
    long used = heap.usedAtOpen();
    for (Session session : all()) {
      used += session.allocator.balance();
    }
    return used;
  }

  /** Returns false once closing has begun. */
  public boolean isOpen() {
    return !closing;
  }

  /** Throws if the pool is closed or closing. */
  public void checkOpen() {
    if (closing) {
      throw closed();
    }
  }

  /** Throws if the caller is inside a session, where {@code action} would wait for itself. */
  public void checkOutside(String action) {
    Headroom.check();
    for (Session session : all()) {
      if (session.gate.isEntered()) {
        throw new IllegalStateException("Cannot " + action + " from inside a step");
      }
    }
  }

  /** Turns new calls away, and waits for those that are touching the medium. */
  public void shut() {
    closing = true;
    for (Session session : all()) {
      session.gate.shut();
    }
    pause.whileMapped(() -> {}); // A copy reads without a session.
  }

  /** Settles the fate of each attempt in the shut sessions, which may sign any worker's record. */
  public void resolveAll() {
    for (Session session : all()) {
      session.resolve();
    }
  }

  /** Brings the shut sessions to rest, and returns the retired blocks that are still pinned. */
  public Longs settle() {
    for (Session session : all()) {
      session.mend();
      session.fence(); // Releases a claim that is still held: a clean open looks for none.
    }
    Longs retired = new Longs();
    for (Session session : all()) {
      session.shed();
      session.limbo.copyTo(retired);
    }
    return retired;
  }

  /** Returns once each step that is under way now has ended or begun to wait. */
  public void awaitRunningSteps() {
    for (Session session : all()) {
      long visit = session.gate.visit();
      while (session.gate.isOccupied() && session.gate.visit() == visit) {
        medium.park(100_000);
      }
    }
  }

  /** Cleans up after the memento-less steps that failed, as their sessions' next users would. */
  public void mendIdle() {
    Headroom.check();
    for (Session session : all()) {
      if (session.gate.isFree() && session.isMidStep()) {
        visit(session, mended -> {});
      }
    }
  }

  IllegalStateException closed() {
    return new IllegalStateException(medium.name() + " is closed");
  }

  /** Recovers the memory that sessions hold back which no other thread is using. */
  void shedIdle() {
    for (Session session : all()) {
      if (session.gate.isEntered()) {
        session.shed();
      } else {
        visit(session, Session::shed);
      }
    }
  }

  private void visit(Session session, Consumer<Session> action) {
    if (session.gate.borrow()) {
      try {
        pause.pass(session);
        session.mend();
        action.accept(session);
      } finally {
        session.release();
      }
    }
  }

  Session[] all() {
    return Objects.requireNonNull(all.get());
  }

  private Session find() {
    Session usual = all()[favourite.get()];
    if (usual.gate.borrow()) {
      return usual;
    }
    Session other = findOther();
    favourite.set(other.slot);
    return other;
  }

  private Session findOther() {
    Session free = borrowAny();
    if (free != null) {
      return free;
    }
    return isThronged() ? waitInLine() : add();
  }

  private @Nullable Session borrowAny() {
    for (Session session : all()) {
      if (session.gate.borrow()) {
        return session;
      }
    }
    checkOpen();
    return null;
  }

  /**
   * A thread that is inside a session never waits for another: the throng may be waiting for it.
   */
  private boolean isThronged() {
    Session[] known = all();
    return known.length >= THRONG
        && Arrays.stream(known).noneMatch(session -> session.gate.isEntered())
        && Arrays.stream(known).filter(session -> session.gate.isOccupied()).count() >= THRONG;
  }

  /**
   * While the file grows, say, steps stand still and each new thread would take a new session. So
   * newcomers wait for an old one. The first in line adds one all the same after each pause, since
   * those steps may be waiting for it, but leaves the last slots to threads that need a second.
   */
  private Session waitInLine() {
    boolean interrupted = false;
    line.lock();
    try {
      for (boolean paused = false; ; paused = true) {
        Session free = borrowAny();
        if (free != null) {
          return free;
        } else if (paused && (all().length < Claims.SLOTS - THRONG || !isThronged())) {
          return add();
        }
        interrupted |= Thread.interrupted();
        medium.park(1_000_000);
      }
    } finally {
      line.unlock();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private Session add() {
    while (true) {
      Session[] known = all();
      if (known.length == Claims.SLOTS) {
        throw new MementoException(
            medium.name() + " is at its limit of " + Claims.SLOTS + " operations running at once");
      }
      Session[] more = Arrays.copyOf(known, known.length + 1);
      more[known.length] = newSession(known.length);
      if (all.compareAndSet(known, more)) {
        return more[known.length];
      }
    }
  }

  private Session newSession(int slot) {
    Allocator allocator = new Allocator(heap, policy);
    return new Session(this, slot, allocator, new Limbo(hazards, allocator, policy));
  }
}
