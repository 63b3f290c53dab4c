package dev.memento.internal.session;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Who has a session or a worker. The medium is touched only by a thread that is inside the gate of
 * some session, so a pool whose gates are all shut can be unmapped.
 *
 * <pre>
 * FREE  = borrow, release =  a thread is inside  = park, resume =  PARKED
 * </pre>
 *
 * <p>A parked session is reserved for an operation whose thread is running the user's code. That
 * can take for ever, so closing does not wait for it.
 *
 * <p>The state is a number, and the thread is noted apart and only when it changes: storing a
 * reference into a long-lived object can cost a fence in the garbage collector's barrier.
 */
public final class Gate {
  private static final int FREE = 0;
  private static final int PARKED = 1;
  private static final int SHUT = 2;

  /** A thread is inside, but {@link #last} is still another. */
  private static final int ARRIVING = 3;

  private static final int INSIDE = 4;
  private static final int CODE = 7;
  private static final int VISIT = CODE + 1;
  private static final VarHandle STATE = stateHandle();

  /** Weak, so that an idle gate does not keep a thread that has ended. */
  private static final ThreadLocal<WeakReference<Thread>> OWN =
      ThreadLocal.withInitial(() -> new WeakReference<>(Thread.currentThread()));

  /** One of the codes, and above it how often a thread has left. */
  private volatile long state = INSIDE;

  private volatile WeakReference<Thread> last = OWN.get();

  /** Creates a gate that the calling thread is inside of. */
  public Gate() {}

  /** Enters if the gate is free. */
  public boolean borrow() {
    return enterFrom(FREE);
  }

  /** Enters if the gate is free or its thread has ended; returns null, or else that thread. */
  public @Nullable Thread takeOver() {
    while (!borrow()) {
      long seen = state;
      Thread inside = living();
      if ((seen & CODE) == INSIDE && inside != null) {
        return inside;
      } else if ((seen & CODE) == INSIDE) {
        STATE.compareAndSet(this, seen, afterLeaving(seen, FREE));
      }
      Thread.onSpinWait();
    }
    return null;
  }

  boolean resume() {
    return enterFrom(PARKED);
  }

  /** Frees the gate, if the caller is inside. */
  public void release() {
    leave(FREE);
  }

  void park() {
    leave(PARKED);
  }

  boolean isEntered() {
    return (state & CODE) == INSIDE && isLast();
  }

  boolean isFree() {
    return (state & CODE) == FREE;
  }

  /** Returns a number that changes whenever a thread leaves. */
  long visit() {
    return state & ~CODE;
  }

  /** Returns whether a living thread is inside. */
  public boolean isOccupied() {
    return isOccupied(state);
  }

  /** Waits until no living thread is inside, and keeps all out for good. */
  void shut() {
    while (true) {
      long seen = state;
      if (isOccupied(seen)) {
        LockSupport.parkNanos(50_000);
      } else if (STATE.compareAndSet(this, seen, afterLeaving(seen, SHUT))) {
        return;
      }
    }
  }

  private boolean isOccupied(long seen) {
    return (seen & CODE) == ARRIVING || ((seen & CODE) == INSIDE && living() != null);
  }

  private boolean isLast() {
    return last.get() == Thread.currentThread();
  }

  private @Nullable Thread living() {
    Thread thread = last.get();
    return thread != null && thread.isAlive() ? thread : null;
  }

  private boolean enterFrom(int code) {
    long seen = state;
    if ((seen & CODE) != code) {
      return false;
    }
    long visit = seen & ~CODE;
    if (isLast()) { // The count of visits shows if that has changed since.
      return STATE.compareAndSet(this, seen, visit | INSIDE);
    }
    WeakReference<Thread> caller = OWN.get(); // First, since it may allocate.
    if (!STATE.compareAndSet(this, seen, visit | ARRIVING)) {
      return false;
    }
    last = caller;
    state = visit | INSIDE;
    return true;
  }

  private void leave(int code) {
    long seen = state;
    if ((seen & CODE) == INSIDE && isLast()) {
      STATE.setRelease(this, afterLeaving(seen, code));
    }
  }

  private static long afterLeaving(long seen, int code) {
    return ((seen & ~CODE) + VISIT) | code;
  }

  private static VarHandle stateHandle() {
    try {
      return MethodHandles.lookup().findVarHandle(Gate.class, "state", long.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
