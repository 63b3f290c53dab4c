package dev.memento.bench.side;

/** One side's map. */
public interface LongMap extends Store {
  /** Stores a value, as one whole update. */
  void put(int thread, long key, long value) throws Exception;

  /** Removes a key, as one whole update. */
  void remove(int thread, long key) throws Exception;

  /** Returns a key's value, or {@link #NONE}. */
  long get(int thread, long key) throws Exception;

  /** Returns once the updates that the store buffers, if any, would survive a loss of power. */
  default void sync() throws Exception {}
}
