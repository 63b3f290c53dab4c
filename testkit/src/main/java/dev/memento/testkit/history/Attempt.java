package dev.memento.testkit.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a transaction's body in a {@link TransactionHistory}. Each method records an event
 * that has just happened. A location is any object with {@code equals}; one that is not allocated
 * reads as null.
 */
public final class Attempt {
  static final int NEVER = Integer.MAX_VALUE;

  private enum Kind {
    READ,
    WRITE,
    ALLOCATE,
    FREE
  }

  private record Access(int time, Kind kind, Object location, @Nullable Long value) {
    @Override
    public String toString() {
      return switch (kind) {
        case READ -> "reads " + location + " = " + value;
        case WRITE -> "writes " + location + " = " + value;
        case ALLOCATE -> "allocates " + location;
        case FREE -> "frees " + location;
      };
    }
  }

  final String thread;
  final int began;
  int askedToCommit = NEVER;
  int ended = NEVER;
  boolean committed;

  /** Whether no crash may take back this attempt, nor therefore what it has seen. */
  boolean durable;

  private final IntSupplier clock;
  private final List<Access> accesses = new ArrayList<>();
  private boolean changes;

  Attempt(String thread, IntSupplier clock) {
    this.thread = thread;
    this.clock = clock;
    began = clock.getAsInt();
  }

  /** Records a read and what it returned. */
  public void read(Object location, @Nullable Long value) {
    add(Kind.READ, location, value);
  }

  /** Records a write. */
  public void write(Object location, long value) {
    add(Kind.WRITE, location, value);
  }

  /** Records an allocation, after which the location holds 0. */
  public void allocate(Object location) {
    add(Kind.ALLOCATE, location, 0L);
  }

  /** Records that a location is freed. */
  public void free(Object location) {
    add(Kind.FREE, location, null);
  }

  /** Records that the body is over. From now on, the attempt may take effect. */
  public void askToCommit() {
    require(askedToCommit == NEVER && ended == NEVER);
    askedToCommit = clock.getAsInt();
  }

  /** Records that it has taken effect. */
  public void commit() {
    require(askedToCommit != NEVER && ended == NEVER);
    committed = true;
    ended = clock.getAsInt();
  }

  /** Records that it never will. */
  public void abort() {
    require(ended == NEVER);
    ended = clock.getAsInt();
  }

  /** Returns whether, before a time, it is a change that has or may have taken effect. */
  boolean mayBeVisible(int now) {
    return changes && askedToCommit < now && (committed || ended >= now);
  }

  /** Returns whether it could have made its reads before a time, alone on this memory. */
  boolean couldRead(Map<Object, Long> memory, int now) {
    Map<Object, @Nullable Long> own = new HashMap<>();
    for (Access access : accesses) {
      if (access.kind != Kind.READ) {
        own.put(access.location, access.value);
      } else if (access.time < now
          && !Objects.equals(
              access.value, own.getOrDefault(access.location, memory.get(access.location)))) {
        return false;
      }
    }
    return true;
  }

  /** Returns a memory after its changes, or null if they misuse what is or is not allocated. */
  @Nullable Map<Object, Long> appliedTo(Map<Object, Long> memory) {
    Map<Object, Long> after = new HashMap<>(memory);
    for (Access access : accesses) {
      if (access.kind != Kind.READ) {
        Long old =
            access.value == null
                ? after.remove(access.location)
                : after.put(access.location, access.value);
        if ((old == null) != (access.kind == Kind.ALLOCATE)) {
          return null;
        }
      }
    }
    return after;
  }

  @Override
  public String toString() {
    String fate =
        ended != NEVER
            ? (committed ? "committed" : "aborted")
            : (askedToCommit != NEVER ? "commit-pending" : "live");
    return "%s's %s attempt %s".formatted(thread, fate, accesses);
  }

  private void add(Kind kind, Object location, @Nullable Long value) {
    require(askedToCommit == NEVER && ended == NEVER);
    accesses.add(new Access(clock.getAsInt(), kind, location, value));
    changes |= kind != Kind.READ;
  }

  private void require(boolean inOrder) {
    if (!inOrder) {
      throw new IllegalStateException("That event cannot come next in " + this);
    }
  }
}
