package dev.memento.bench.side;

/**
 * What one side keeps its data in. Its threads are numbered from 0, and each passes its own number.
 * Values are never negative.
 */
public interface Store {
  /** Stands for no value. */
  long NONE = -1;

  /** Returns how many {@link Boxes} the benchmark has made in order to call this store. */
  default long boxes() {
    return 0;
  }

  /** Closes the store, and leaves its files. */
  void close() throws Exception;
}
