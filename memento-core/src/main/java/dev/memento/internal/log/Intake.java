package dev.memento.internal.log;

import dev.memento.internal.heap.Longs;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The groups that are not yet durable: an open one that fences add to, and before it perhaps a
 * closed one that is being written. Groups are numbered from 1.
 *
 * <p>A fence only notes which lines belong to the open group. They are copied from the shadow once,
 * when that closes, so two threads cannot log one line in the opposite order to that in which they
 * saw it. <i>No fence adds a line while they are copied.</i> Whatever a copy shows was therefore
 * stored after fences that are in this group or an earlier one. So each run of whole groups is a
 * state in which Px86 could leave persistent memory, and the algorithms recover from it as they do
 * there.
 *
 * <p>A fence whose lines are all noted takes no lock. It makes its stores visible and then looks at
 * the notes; closing erases the notes and then looks at the stores. One of the two sees the other.
 */
final class Intake {
  private static final int NOTE_BITS = 13;

  /** Rings when a group gets its first line, and when it is half full. */
  final Bell bell = new Bell();

  private final Shadow shadow;

  /** By its hash, the complement of a line of the open group. One that is displaced comes twice. */
  private final AtomicLongArray notes = new AtomicLongArray(1 << NOTE_BITS);

  private final Longs open = new Longs();
  private final Group closed = new Group();
  private long openNumber = 1;
  private int capacity = Group.linesIn(1);
  private volatile long newest;

  Intake(Shadow shadow) {
    this.shadow = shadow;
  }

  /** Returns the number of the newest group that holds anything. */
  long newest() {
    return newest;
  }

  /** Returns whether the open group is half full. */
  synchronized boolean isFilling() {
    return open.size() >= capacity / 2;
  }

  /** Moves the lines of {@code ranges} to the open group; returns false if that filled up. */
  boolean take(Ranges ranges) {
    VarHandle.fullFence();
    for (; !ranges.isEmpty(); ranges.advance()) {
      if (!isNoted(ranges.line())) {
        return add(ranges);
      }
    }
    return true;
  }

  /** Limits the open group, unless it is longer already, and those after it. */
  synchronized void limitTo(int blocks) {
    capacity = Group.linesIn(Math.min(blocks, Group.MAX_BLOCKS));
  }

  /** Returns the group after number {@code durable}, having closed it if it was open. */
  synchronized Group after(long durable) {
    if (openNumber == durable + 1) {
      for (int i = 0; i < open.size(); i++) {
        notes.setRelease(placeOf(open.get(i)), 0);
      }
      VarHandle.fullFence();
      closed.fill(open, shadow);
      open.clear();
      openNumber++;
    }
    return closed;
  }

  private synchronized boolean add(Ranges ranges) {
    if (newest != openNumber) {
      newest = openNumber;
      bell.ring();
    }
    for (; !ranges.isEmpty(); ranges.advance()) {
      long line = ranges.line();
      if (!isNoted(line)) {
        if (open.size() >= capacity) {
          return false;
        }
        open.add(line);
        notes.setRelease(placeOf(line), ~line);
        if (open.size() == capacity / 2) {
          bell.ring();
        }
      }
    }
    return true;
  }

  private boolean isNoted(long line) {
    return notes.get(placeOf(line)) == ~line;
  }

  private static int placeOf(long line) {
    return (int) ((line * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - NOTE_BITS));
  }
}
