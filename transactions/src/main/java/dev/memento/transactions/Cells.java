package dev.memento.transactions;

/** A way to read a set's cells. */
@FunctionalInterface
interface Cells {
  long read(long block, int cell);
}
