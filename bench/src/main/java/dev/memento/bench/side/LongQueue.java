package dev.memento.bench.side;

/** One side's queue. */
public interface LongQueue extends Store {
  /** Adds a value, as one whole update. */
  void offer(int thread, long value) throws Exception;

  /** Takes the oldest value, as one whole update, or returns {@link #NONE}. */
  long poll(int thread) throws Exception;
}
