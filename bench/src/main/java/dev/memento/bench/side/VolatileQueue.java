package dev.memento.bench.side;

import java.util.Queue;

/** A queue on the Java heap, which survives nothing. */
record VolatileQueue(Queue<Long> queue) implements LongQueue {
  @Override
  public void offer(int thread, long value) {
    queue.add(value);
  }

  @Override
  public long poll(int thread) {
    Long value = queue.poll();
    return value == null ? NONE : value;
  }

  @Override
  public void close() {}
}
