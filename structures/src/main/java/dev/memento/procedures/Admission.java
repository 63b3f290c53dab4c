package dev.memento.procedures;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** Lets a bounded number of threads run requests at once, and has the others wait their turn. */
final class Admission {
  static final int LIMIT = 1024;

  private final Semaphore places = new Semaphore(LIMIT, true);
  private final Set<Thread> inside = ConcurrentHashMap.newKeySet();

  /**
   * Waits for a place, and returns what to pass to {@link #leave}. A request that calls another
   * keeps the place it has, or all of them together could wait for each other.
   */
  boolean enter() throws InterruptedException {
    if (inside.contains(Thread.currentThread())) {
      return false;
    }
    if (places.hasQueuedThreads() || !places.tryAcquire()) {
      places.acquire();
    }
    return inside.add(Thread.currentThread());
  }

  /** Gives a place back, if {@code entered} says that one was taken. */
  void leave(boolean entered) {
    if (entered) {
      inside.remove(Thread.currentThread());
      places.release();
    }
  }
}
