package dev.memento.testkit;

import dev.memento.testkit.schedule.Event;
import dev.memento.testkit.simulation.Storage;

/**
 * What the kit can do to a scenario, before any load, store, CAS, flush or fence. Later releases
 * may add faults.
 */
public enum Fault {
  /**
   * One thread dies without any clean-up in the pool, and a new one runs its program again: at once
   * or, in a quarter of the random cases, after the pool has been closed and reopened.
   */
  THREAD_CRASH(Event.Kind.THREAD_CRASH),

  /** The process dies, as by {@code kill -9}, and runs again. Memory keeps every store. */
  KILL(Event.Kind.KILL),

  /**
   * The machine dies and runs again. Each word keeps any value that Px86 allows it, or on a disk
   * any that it has had since it was synced.
   */
  POWER_CUT(Event.Kind.POWER_CUT),

  /**
   * One thread stops for good and the others must finish; then the process is killed. Not on a
   * disk, whose log is not lock-free.
   */
  STALL(Event.Kind.STALL),

  /**
   * On a disk, one write or sync fails. Calls may then throw; the process closes the pool and runs
   * again.
   */
  DISK_ERROR(Event.Kind.DISK_ERROR),

  /** On a disk, the file cannot grow until the process runs again, as it does if a call throws. */
  DISK_FULL(Event.Kind.DISK_FULL);

  final Event.Kind kind;

  Fault(Event.Kind kind) {
    this.kind = kind;
  }

  boolean appliesTo(Storage storage) {
    boolean onDisk = storage != Storage.PERSISTENT_MEMORY;
    return switch (this) {
      case STALL -> !onDisk;
      case DISK_ERROR, DISK_FULL -> onDisk;
      default -> true;
    };
  }

  boolean includes(Event.Kind event) {
    return event == kind || (this == THREAD_CRASH && event == Event.Kind.THREAD_LOSS);
  }
}
