package dev.memento.transactions;

/** Takes the entries of a log. */
@FunctionalInterface
interface Change {
  /** The cell may be {@link LinkedLog#FREE}. */
  void accept(long block, int cell, long word);
}
