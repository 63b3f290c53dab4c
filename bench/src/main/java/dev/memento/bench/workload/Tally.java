package dev.memento.bench.workload;

import java.util.Arrays;

/** A number for each thread, on cache lines of its own. */
final class Tally {
  private static final int STRIDE = 16;

  private final long[] cells;

  Tally(int threads) {
    cells = new long[(threads + 1) * STRIDE + 1];
  }

  void add(int thread, long amount) {
    cells[(thread + 1) * STRIDE] += amount;
  }

  long get(int thread) {
    return cells[(thread + 1) * STRIDE];
  }

  long sum() {
    return Arrays.stream(cells).sum();
  }
}
