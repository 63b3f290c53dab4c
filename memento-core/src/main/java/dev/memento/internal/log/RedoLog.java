package dev.memento.internal.log;

import dev.memento.error.MementoException;
import dev.memento.internal.medium.Turnstile;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes groups from the {@link Intake} through the {@link Ring} to the image.
 *
 * <p>It has no thread of its own. Whoever needs a group durable writes it, for all who wait, while
 * the next one fills; whoever needs room in the ring reproduces. {@link Chores} only do the same
 * ahead of time. A thread that dies at either leaves it for the next to do again.
 *
 * <p>The ring lies behind the heap. It is opened for the first group, and closed whenever the heap
 * grows over it or the image must stand alone.
 *
 * <p>The first failure of the disk is final: the system may have dropped the data and would report
 * success for a retry. Nothing is written after it, so the pool reopens at its last durable group.
 */
final class RedoLog {
  private interface Work {
    void run() throws IOException;
  }

  final Intake intake;

  /** Rings when the ring is crowded. */
  final Bell crowded = new Bell();

  private final Device device;
  private final Placement placement;
  private final Crowd crowd;
  private final Turnstile writing;
  private final Turnstile reproducing;
  private final Promises promises = new Promises();

  private volatile @Nullable Ring ring;
  private volatile long durable;
  private volatile @Nullable Throwable failure;
  private volatile Runnable onFailure = () -> {};
  private volatile boolean closed;

  RedoLog(Device device, Shadow shadow, Placement placement, Crowd crowd) {
    this.device = device;
    this.placement = placement;
    this.crowd = crowd;
    intake = new Intake(shadow);
    writing = new Turnstile(device);
    reproducing = new Turnstile(device);
  }

  /** Logs some lines after all that was logged before. It waits only if the log is full. */
  void append(Ranges lines) {
    checkRunning();
    while (!lines.isEmpty() && !intake.take(lines)) {
      awaitDurable();
    }
  }

  boolean isDurable() {
    return durable >= intake.newest();
  }

  /** Returns once all that is logged so far is durable. */
  void awaitDurable() {
    long number = intake.newest();
    if (durable >= number) {
      return;
    }
    crowd.arrive();
    try {
      crowd.linger(() -> durable < number && writing.isHeld());
      if (writing.enterUnless(() -> durable >= number)) {
        lead(number);
      }
    } finally {
      crowd.depart();
    }
  }

  CompletableFuture<Void> whenDurable() {
    long number = intake.newest();
    if (durable >= number) {
      return CompletableFuture.completedFuture(null);
    }
    CompletableFuture<Void> promise = promises.make(number);
    promises.keep(durable, failure == null ? null : failed()); // In case that has just changed.
    return promise;
  }

  boolean isCrowded() {
    Ring current = ring;
    return current != null && current.isCrowded();
  }

  /** Has the durable groups reproduced in the background, if a thread does that chore. */
  void hurry() {
    Ring current = ring;
    if (current != null) {
      current.hurry();
      crowded.ring();
    }
  }

  /** Applies the durable groups to the image, unless {@code needless} holds first. */
  void reproduceUnless(BooleanSupplier needless) {
    if (reproducing.enterUnless(needless)) {
      try {
        Ring current = ring;
        if (current != null && current.head() < current.tail()) {
          attempt(() -> Reproducer.reproduce(device, current));
        }
      } finally {
        reproducing.leave();
      }
    }
  }

  /**
   * Brings all that is logged so far into the image, and leaves the file without a log.
   *
   * @param nextBlocks the least that the next ring will have, or 0 if that may be the spare one
   */
  void drain(int nextBlocks, Runnable then) {
    writing.enter();
    try {
      intake.lowerLimitTo(Math.max(1, nextBlocks / 4));
      writeUpTo(intake.newest());
      if (ring != null) {
        reproduceUnless(() -> false);
        ring = null;
        attempt(() -> Anchor.closeRing(device));
      }
      then.run();
    } finally {
      writing.leave();
    }
  }

  /** Makes durable what was written to the image before this log began. */
  void syncImage() {
    reproducing.enter(); // So that no other sync is told of this one's failure, or it of theirs.
    try {
      attempt(device::sync);
    } finally {
      reproducing.leave();
    }
  }

  /** Returns whether there may yet be work to do. */
  boolean isRunning() {
    return !closed && failure == null;
  }

  void checkSound() {
    if (failure != null) {
      throw failed();
    }
  }

  /** Fails the pool for good. */
  void fail(Throwable cause) {
    synchronized (this) {
      failure = failure == null ? cause : failure;
    }
    promises.keep(durable, failed());
    onFailure.run();
  }

  void onFailure(Runnable action) {
    onFailure = action;
  }

  /** Returns once no thread is using the file, or ever will. */
  void close() {
    closed = true;
    for (Turnstile turnstile : new Turnstile[] {writing, reproducing}) {
      turnstile.enter();
      turnstile.leave();
    }
    intake.bell.ring();
    crowded.ring();
    promises.keep(durable, failure == null ? isClosed() : failed());
  }

  private void lead(long number) {
    try {
      if (durable < number) {
        crowd.gather();
        writeUpTo(number);
        crowd.served();
        Ring current = ring;
        intake.limitTo(current == null ? 1 : current.blocks() / 4);
      }
    } finally {
      writing.leave();
    }
  }

  private void writeUpTo(long number) {
    while (durable < number) {
      long before = durable;
      attempt(() -> write(intake.after(before)));
      durable = before + 1;
      promises.keep(durable, null);
    }
  }

  private void write(Group group) throws IOException {
    Ring current = ring == null ? openRing() : ring;
    int blocks = Group.blocksFor(group.lines());
    if (current.freeBlocks() < blocks) {
      reproduceUnless(() -> current.freeBlocks() >= blocks);
    }
    checkSound();
    if (group.lines() > 0) { // It has none if a thread died at its first.
      current.append(group);
    }
    if (isCrowded()) {
      crowded.ring();
    }
  }

  private Ring openRing() throws IOException {
    Ring opened = placement.openRing();
    ring = opened;
    return opened;
  }

  private void checkRunning() {
    checkSound();
    if (closed) {
      throw isClosed();
    }
  }

  private void attempt(Work work) {
    checkRunning();
    try {
      work.run();
    } catch (IOException | MementoException e) {
      fail(e);
      throw failed();
    }
  }

  private MementoException failed() {
    return new MementoException(
        "Writing %s to its disk failed, so it must be reopened, at its last durable point: %s"
            .formatted(device.name(), failure),
        failure);
  }

  private IllegalStateException isClosed() {
    return new IllegalStateException(device.name() + " is closed");
  }
}
