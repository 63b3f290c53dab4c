package dev.memento.bench.workload;

/**
 * Work that is done in samples: {@link #prepare}, many steps, {@link #conclude}, {@link #verify}.
 */
public interface Workload {
  /** Comes before a sample of so many steps; 0 means as many as fit in a time. Not timed. */
  default void prepare(int steps) throws Exception {}

  /**
   * Does one operation.
   *
   * @param number differs for each step of a sample; where the steps are counted, it runs from 0
   */
  void step(int thread, long number) throws Exception;

  /** Ends each thread's part in a sample whose steps are counted. Timed. */
  default void conclude() throws Exception {}

  /** Throws unless the store agrees with the steps. Not timed. */
  void verify() throws Exception;

  /** Returns a count that rises with each box that the benchmark makes to call the library. */
  default long boxes() {
    return 0;
  }

  /** Closes what no other case shares, and deletes its files. */
  void close() throws Exception;
}
