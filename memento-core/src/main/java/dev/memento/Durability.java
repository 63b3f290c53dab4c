package dev.memento;

/**
 * What a call that has returned survives. A pool written in one mode opens in any other. Later
 * releases may add modes.
 */
public enum Durability {
  /**
   * A thread's death, {@code kill -9} and power loss. On persistent memory each fence writes cache
   * lines back; on an ordinary file each call waits for one sync of a log, which threads share.
   */
  POWER_SAFE,

  /**
   * Everything, once {@link Pool#sync} has returned. Without that the last moments may be lost, and
   * the pool, mementos included, reopens at one consistent earlier point. See {@link
   * Pool#whenDurable}.
   */
  BUFFERED,

  /**
   * A thread's death and {@code kill -9}, but not a crash of the machine. A pool that was open in
   * this mode when the machine went down is refused; see {@link Pool.Builder#salvage}.
   */
  PROCESS_SAFE
}
