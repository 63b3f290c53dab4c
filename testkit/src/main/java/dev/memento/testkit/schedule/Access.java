package dev.memento.testkit.schedule;

/** What a thread is about to do when the scheduler stops it. */
public enum Access {
  /** Begin a step on a structure. */
  STEP,
  LOAD,
  /** Store to a word that other threads may read. */
  STORE,
  /** Store to a block or record that only this thread can reach. */
  PRIVATE_STORE,
  CAS,
  FLUSH,
  /** Fence, sync or grow. */
  FENCE,
  /** Write to, sync or grow a file on a disk. */
  DISK,
  /** Read or write a guard or pin. */
  HAZARD,
  /** Read or write a lock in ordinary memory. Threads may switch here, but no fault strikes. */
  LOCK;

  /** Returns whether it can matter what other threads do just before this access. */
  public boolean isShared() {
    return this == LOAD
        || this == STORE
        || this == CAS
        || this == HAZARD
        || this == LOCK
        || isFence();
  }

  /** Returns whether this access can make something durable. */
  public boolean isFence() {
    return this == FENCE || this == DISK;
  }

  /** Returns whether this access changes what a restarted process would see. */
  public boolean isWrite() {
    return this == STORE || this == PRIVATE_STORE || this == CAS;
  }
}
