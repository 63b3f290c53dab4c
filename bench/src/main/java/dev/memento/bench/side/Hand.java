package dev.memento.bench.side;

import dev.memento.Pool;
import dev.memento.Worker;
import java.util.stream.Stream;

/**
 * One thread's worker. A subclass makes the bodies of its operations once and passes their input in
 * fields, so that the benchmark allocates nothing but the boxes that are counted here.
 */
abstract class Hand extends Padded {
  final Worker worker;
  private long boxes;

  /** Closing the pool closes the worker. */
  Hand(Pool pool, int thread) {
    worker = pool.worker("thread-" + thread);
  }

  static long boxes(Hand[] hands) {
    return Stream.of(hands).mapToLong(hand -> hand.boxes).sum();
  }

  final Long box(long value) {
    if (Boxes.isNew(value)) {
      boxes++;
    }
    return Boxes.of(value);
  }
}
