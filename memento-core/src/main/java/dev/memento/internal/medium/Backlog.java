package dev.memento.internal.medium;

import java.util.concurrent.CompletableFuture;

/**
 * What a medium has put off. Its fences may then only order: a crash takes the pool back to one
 * earlier moment, as if it had struck then. The defaults are for a medium that puts nothing off.
 */
public interface Backlog {
  /** The backlog of a medium whose fences do all their work at once. */
  Backlog NONE = new Backlog() {};

  /** Returns once all that any thread has fenced so far is durable. */
  default void sync() {}

  /** Returns a future that completes once each call that has returned is durable. */
  default CompletableFuture<Void> whenDurable() {
    return CompletableFuture.completedFuture(null);
  }

  /** Returns whether a call must {@link #sync} before it returns. */
  default boolean holdsCalls() {
    return false;
  }

  /** Throws if the backlog can never become durable. */
  default void checkSound() {}

  /** Has {@code action} run when that begins to throw. */
  default void onFailure(Runnable action) {}

  /** Returns whether the medium takes more memory than it may. Only the next two make it false. */
  default boolean isOverweight() {
    return false;
  }

  /** Gives memory back. No other thread may touch the medium meanwhile. */
  default void trim() {}

  /** Allows the medium somewhat more memory, until the next trim. */
  default void postponeTrim() {}

  /** Says that the medium is likely to be grown to {@code size} soon. It does not wait. */
  default void expectGrowthTo(long size) {}
}
