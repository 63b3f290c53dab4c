package dev.memento.internal.log;

import dev.memento.internal.heap.Longs;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The groups that are not yet durable: an open one that fences add to, and before it perhaps a
 * closed one that is being written. Groups are numbered from 1.
 *
 * <p>A fence only notes which lines belong to the open group. One thread copies them from the
 * shadow as it closes that, so two threads cannot log one line in the opposite order to that in
 * which they saw it. <i>Each line is copied after its last fence in the group, and no fence adds a
 * line while the last are copied.</i> Whatever a copy shows was therefore stored after fences that
 * are in this group or an earlier one. So each run of whole groups is a state in which Px86 could
 * leave persistent memory, and the algorithms recover from it as they do there.
 *
 * <p>A fence whose lines are all noted takes no lock. It makes its stores visible and then looks at
 * the notes; closing erases the notes and then looks at the stores. One of the two sees the other.
 */
final class Intake {
  private static final int NOTE_BITS = 13;

  /** So many lines take longer to copy than a thread takes to wake. */
  private static final int MANY = 128;

  /** Rings when a group gets its first line, and when it is half full. */
  final Bell bell = new Bell();

  private final Shadow shadow;

  /** By its hash, the complement of a line of the open group. One that is displaced comes twice. */
  private final AtomicLongArray notes = new AtomicLongArray(1 << NOTE_BITS);

  private final Group closed = new Group();
  private Longs open = new Longs();

  /** Lines of the open group that were set aside to be copied while fences go on. */
  private Longs early = new Longs();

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

  /** The same, unless the limit is lower. */
  synchronized void lowerLimitTo(int blocks) {
    capacity = Math.min(capacity, Group.linesIn(Math.min(blocks, Group.MAX_BLOCKS)));
  }

  /**
   * Returns the group after number {@code durable}, having closed it if it was open. For one thread
   * at a time.
   */
  Group after(long durable) {
    if (openNumber == durable + 1) {
      closed.clear();
      setAsideIfMany();
      closed.add(early, shadow);
      close();
    }
    return closed;
  }

  private synchronized void setAsideIfMany() {
    if (early.isEmpty() && open.size() > MANY) {
      eraseNotes();
      Longs empty = early;
      early = open;
      open = empty;
    }
  }

  private synchronized void close() {
    eraseNotes();
    closed.add(open, shadow);
    open.clear();
    early.clear();
    openNumber++;
  }

  private void eraseNotes() {
    for (int i = 0; i < open.size(); i++) {
      notes.setRelease(placeOf(open.get(i)), 0);
    }
    VarHandle.fullFence();
  }

  private synchronized boolean add(Ranges ranges) {
    if (newest != openNumber) {
      newest = openNumber;
      bell.ring();
    }
    for (; !ranges.isEmpty(); ranges.advance()) {
      long line = ranges.line();
      if (!isNoted(line)) {
        if (early.size() + open.size() >= capacity) {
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
