package dev.memento.transactions;

/**
 * How transactions keep out of each other's way. All give the same guarantees, and the choice is
 * not stored: each opening of a pool may make another. Later releases may add kinds.
 */
public enum Concurrency {
  /**
   * One writer at a time, from its first write to its end, and each makes the readers start over.
   * It keeps no account of reads, and so is the fastest where writers seldom meet.
   */
  TML,

  /**
   * Transactions run side by side, and one starts over only if a value that it read has changed.
   * Each commit has the others check their reads.
   */
  NOREC,

  /**
   * Reader-writer locks on what is touched, held to the end. Transactions that touch different data
   * do not notice each other until they commit. They never deadlock.
   */
  LOCKS
}
