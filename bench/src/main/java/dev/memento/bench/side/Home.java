package dev.memento.bench.side;

/** Where a side keeps its files. Sides that are compared have the same. */
public enum Home {
  /** A file system in memory, which stands in for persistent memory too. */
  MEMORY,
  DISK
}
