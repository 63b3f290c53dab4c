package dev.memento.bench.workload;

import dev.memento.bench.side.QueueSide;
import dev.memento.collections.QueueAlgorithm;
import org.jspecify.annotations.Nullable;

/**
 * Each step is an offer or a poll, at random. Before a sample the queue is filled just so far that
 * it cannot run empty.
 *
 * @param mostSteps the size of the largest sample
 */
public record QueueMix(
    QueueSide side, @Nullable QueueAlgorithm algorithm, int offerPercent, int mostSteps)
    implements Recipe {
  /** Covers the offers that threads have drawn and not yet made, which others' polls overtake. */
  private static final int SLACK = 4096;

  @Override
  public boolean hasFences() {
    return QueueWork.hasFences(side);
  }

  @Override
  public Workload open(Site site, int threads) throws Exception {
    return new QueueWork(site, side, algorithm, threads, 2 * (mostSteps + 1)) {
      @Override
      public void prepare(int steps) throws Exception {
        int length = 0;
        int lowest = 0;
        for (int number = 0; number < steps; number++) {
          length += offers(number) ? 1 : -1;
          lowest = Math.min(lowest, length);
        }
        for (int value = Math.min(steps, SLACK - lowest); value > 0; value--) {
          offer(0, value);
        }
      }

      @Override
      public void step(int thread, long number) throws Exception {
        if (offers(number)) {
          offer(thread, number);
        } else {
          poll(thread);
        }
      }
    };
  }

  private boolean offers(long number) {
    return Dice.percent(Dice.roll(number)) < offerPercent;
  }
}
