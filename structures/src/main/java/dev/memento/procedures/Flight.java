package dev.memento.procedures;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A request in ordinary memory, from its arrival to its end. Only its owner moves it on. */
final class Flight {
  private static final class Owner {
    final Thread thread = Thread.currentThread();
    final CountDownLatch gone = new CountDownLatch(1);
  }

  final Docket request;
  final @Nullable Key key;

  /** Its lane, from its first attempt to its end. */
  @Nullable Lane lane;

  /** The id of its operation on that lane. */
  volatile long id;

  /** Whether its docket is known to be recorded in the lane. Until then it has had no effect. */
  volatile boolean stored;

  /** Whether a crash or a failure has cut an attempt short. */
  volatile boolean stranded;

  /** Whether it is abandoned, but for clearing its lane. Without a key, nothing else says so. */
  volatile boolean givenUp;

  /** What its latest attempt threw. */
  volatile @Nullable Throwable failure;

  /** How it ended, or null if it has not or was never stored. */
  volatile @Nullable Docket outcome;

  volatile boolean over;

  private final AtomicReference<@Nullable Owner> owner = new AtomicReference<>(new Owner());

  /** Creates a flight that the calling thread owns. */
  Flight(Docket request, @Nullable Key key) {
    this.request = request;
    this.key = key;
  }

  /** Returns whether no living thread is the owner. */
  boolean isVacant() {
    return isGone(owner.get());
  }

  /** Makes the calling thread the owner, unless a living thread is. */
  boolean tryTake() {
    Owner other = owner.get();
    return isGone(other) && owner.compareAndSet(other, new Owner());
  }

  /** Waits until the owner lets go, for at most {@code nanos}. */
  void awaitOwner(long nanos) throws InterruptedException {
    Owner other = owner.get();
    if (other != null) {
      boolean unused = other.gone.await(nanos, TimeUnit.NANOSECONDS);
    }
  }

  /** Gives it up, if the calling thread is the owner. */
  void letGo() {
    Owner mine = owner.get();
    if (mine != null && mine.thread == Thread.currentThread()) {
      owner.set(null);
      mine.gone.countDown();
    }
  }

  private boolean isGone(@Nullable Owner other) {
    if (other != null && other.thread == Thread.currentThread()) {
      throw new IllegalStateException(request + " would wait for the call that it is made from");
    }
    return other == null || !other.thread.isAlive();
  }
}
