package dev.memento.bench.workload;

import java.io.Serializable;

/** Says which work is done on which side. It is a record, and is sent to the measured JVM. */
public interface Recipe extends Serializable {
  /** Makes the work ready for so many threads. */
  Workload open(Site site, int threads) throws Exception;

  /** Returns whether it runs on a pool on emulated persistent memory. */
  default boolean hasFences() {
    return false;
  }
}
