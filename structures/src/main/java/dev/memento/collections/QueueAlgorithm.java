package dev.memento.collections;

/**
 * How a {@link PersistentQueue} works inside. All give the same guarantees of order, durability and
 * exactly-once; the first three are lock-free forms of the Michael-Scott queue. Later releases may
 * add algorithms, and create queues with another by default.
 */
public enum QueueAlgorithm {
  /** Adds and takes with the general detectable CAS. */
  DETECTABLE_CAS(1),

  /**
   * Adds and takes with words that are written once, and flagged until they are durable. The
   * default.
   */
  LINK_AND_PERSIST(2),

  /** Like {@link #LINK_AND_PERSIST}, but whoever moves the tail makes the link durable. */
  DURABLE_PREFIX(3),

  /**
   * One thread at each end serves all that are waiting there, with one set of fences. Not
   * lock-free: a paused thread can hold the others up, though a dead one cannot.
   */
  COMBINING(4);

  /** Stands for this algorithm in a pool. */
  final long code;

  QueueAlgorithm(long code) {
    this.code = code;
  }

  LinkedQueue on(long root) {
    return switch (this) {
      case DETECTABLE_CAS -> new DetectableCasQueue(root);
      case LINK_AND_PERSIST -> new LinkAndPersistQueue(root);
      case DURABLE_PREFIX -> new DurablePrefixQueue(root);
      case COMBINING -> new CombiningQueue(root);
    };
  }
}
