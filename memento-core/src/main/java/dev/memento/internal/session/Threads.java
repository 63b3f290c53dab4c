package dev.memento.internal.session;

import java.lang.ref.WeakReference;

/**
 * Weak references to threads, for objects that are reused. Those note their thread only when it
 * changes, and so go on naming one that has ended.
 */
public final class Threads {
  private static final ThreadLocal<WeakReference<Thread>> OWN =
      ThreadLocal.withInitial(() -> new WeakReference<>(Thread.currentThread()));

  private Threads() {}

  /** Returns the reference to the calling thread. */
  public static WeakReference<Thread> current() {
    return OWN.get();
  }

  /** Returns whether a reference is to the calling thread. */
  public static boolean isCurrent(WeakReference<Thread> thread) {
    return thread.get() == Thread.currentThread();
  }
}
