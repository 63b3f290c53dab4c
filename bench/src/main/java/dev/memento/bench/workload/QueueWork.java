package dev.memento.bench.workload;

import dev.memento.bench.side.LongQueue;
import dev.memento.bench.side.QueueSide;
import dev.memento.bench.side.Store;
import dev.memento.collections.QueueAlgorithm;
import org.jspecify.annotations.Nullable;

/** Work on one queue, in which no poll may find it empty. */
abstract class QueueWork implements Workload {
  private final Site.Held<LongQueue> held;
  private final LongQueue queue;

  /** What has been offered, less what has been polled: the count, and the sum. */
  private final Tally length;

  private final Tally sum;

  QueueWork(Site site, QueueSide side, @Nullable QueueAlgorithm algorithm, int threads, int entries)
      throws Exception {
    held = site.open(side.home(), threads, entries, room -> side.open(room, algorithm));
    queue = held.store();
    length = new Tally(threads);
    sum = new Tally(threads);
  }

  static boolean hasFences(QueueSide side) {
    return side == QueueSide.PMEM || side == QueueSide.TRANSFORMED;
  }

  final void offer(int thread, long value) throws Exception {
    queue.offer(thread, value);
    length.add(thread, 1);
    sum.add(thread, value);
  }

  final void poll(int thread) throws Exception {
    long value = queue.poll(thread);
    if (value == Store.NONE) {
      throw new IllegalStateException("a poll found the queue empty");
    }
    length.add(thread, -1);
    sum.add(thread, -value);
  }

  /** Drains the queue. */
  @Override
  public final void verify() throws Exception {
    for (long left = length.sum(); left > 0; left--) {
      poll(0);
    }
    if (sum.sum() != 0 || queue.poll(0) != Store.NONE) {
      throw new IllegalStateException("the values polled are not those offered");
    }
  }

  @Override
  public final long boxes() {
    return queue.boxes();
  }

  @Override
  public final void close() throws Exception {
    held.close();
  }
}
