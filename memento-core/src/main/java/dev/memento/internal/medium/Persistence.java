package dev.memento.internal.medium;

/** What a fence does on a medium. */
public enum Persistence {
  /** Writes cache lines back to a MAP_SYNC mapping. */
  PERSISTENT_MEMORY("persistent memory", true),

  /** Writes cache lines back, but to the page cache of an ordinary file. */
  EMULATED_PERSISTENT_MEMORY("emulated persistent memory", false),

  /** Adds the lines to a log, which each call waits for. */
  LOGGED_FILE("ordinary file, redo log", true),

  /** Adds the lines to a log, which is synced in the background. */
  BUFFERED_FILE("ordinary file, buffered redo log", true),

  /** Nothing: stores outlive the process in the page cache. */
  PLAIN_MAPPING("ordinary file, plain mapping", false);

  private final String description;
  private final boolean survivesPowerLoss;

  Persistence(String description, boolean survivesPowerLoss) {
    this.description = description;
    this.survivesPowerLoss = survivesPowerLoss;
  }

  /** Returns a few words for people. */
  public String description() {
    return description;
  }

  /** Returns whether a fence waits for the hardware, so that it pays to share one. */
  public boolean hasDearFences() {
    return this == PERSISTENT_MEMORY || this == EMULATED_PERSISTENT_MEMORY;
  }

  /** Returns whether a loss of power leaves a state that the pool can recover from. */
  public boolean survivesPowerLoss() {
    return survivesPowerLoss;
  }
}
