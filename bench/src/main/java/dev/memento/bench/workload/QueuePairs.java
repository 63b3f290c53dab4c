package dev.memento.bench.workload;

import dev.memento.bench.side.QueueSide;
import dev.memento.collections.QueueAlgorithm;
import org.jspecify.annotations.Nullable;

/** Each thread offers to one queue and then polls it. A null algorithm means the default. */
public record QueuePairs(QueueSide side, @Nullable QueueAlgorithm algorithm) implements Recipe {
  private static final int ENTRIES = 1024;

  @Override
  public boolean hasFences() {
    return QueueWork.hasFences(side);
  }

  @Override
  public Workload open(Site site, int threads) throws Exception {
    return new QueueWork(site, side, algorithm, threads, ENTRIES) {
      @Override
      public void step(int thread, long number) throws Exception {
        offer(thread, number);
        poll(thread);
      }
    };
  }
}
