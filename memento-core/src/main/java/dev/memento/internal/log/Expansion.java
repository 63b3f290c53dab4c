package dev.memento.internal.log;

import dev.memento.error.MementoException;
import dev.memento.internal.medium.Turnstile;
import java.io.IOException;

/**
 * Makes room for a longer heap: lengthens the file, empties the log, and has the next one lie
 * behind the new end. That takes several syncs, so it is done ahead of time where possible.
 */
final class Expansion {
  /** Rings when growth is expected. */
  final Bell bell = new Bell();

  private final Device device;
  private final Shadow shadow;
  private final Placement placement;
  private final RedoLog log;
  private final Turnstile growing;
  private volatile long expected;

  /** The latest size that room was to be made for ahead of time, with or without success. */
  private volatile long tried;

  Expansion(Device device, Shadow shadow, Placement placement, RedoLog log) {
    this.device = device;
    this.shadow = shadow;
    this.placement = placement;
    this.log = log;
    growing = new Turnstile(device);
  }

  void growTo(long size) throws IOException {
    log.checkSound();
    if (growing.enterUnless(() -> shadow.size() >= size)) {
      try {
        if (placement.heapEnd() < size) {
          makeRoom(size, placement::reserve);
        }
        shadow.extend(size);
      } finally {
        growing.leave();
      }
    }
  }

  void expect(long size) {
    if (expected < size) {
      expected = size;
      bell.ring();
    }
  }

  /** Makes the room that is expected to be needed; returns false if there is nothing to do. */
  boolean workAhead() {
    long size = expected;
    if (size == tried || !growing.enterUnless(() -> placement.heapEnd() >= size)) {
      return false;
    }
    try {
      tried = size;
      if (placement.heapEnd() < size) {
        makeRoom(size, placement::reserveWhole);
      }
    } catch (IOException noRoom) {
      // Whoever needs the room tries again, and settles for less.
    } finally {
      growing.leave();
    }
    return true;
  }

  private interface Reservation {
    void make(long heapEnd) throws IOException;
  }

  /** The slow parts come first, side by side, while other threads can still commit. */
  private void makeRoom(long size, Reservation reservation) throws IOException {
    log.hurry();
    try {
      reservation.make(size);
      device.grow(size);
    } catch (MementoException failedSync) {
      log.fail(failedSync);
      throw failedSync;
    }
    log.reproduceUnless(() -> false);
    log.drain(placement.blocksBehind(size), () -> placement.moveHeapEnd(size));
  }
}
