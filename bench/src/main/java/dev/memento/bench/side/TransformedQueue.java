package dev.memento.bench.side;

import dev.memento.Pool;
import dev.memento.stress.baseline.DurableQueue;
import java.nio.ByteBuffer;

/**
 * A volatile queue made durable by a general transform. It is not detectable, and has no worker.
 */
final class TransformedQueue implements LongQueue {
  private final Pool pool;
  private final DurableQueue queue;

  TransformedQueue(Room room) {
    pool = room.emulatedPmem();
    queue = DurableQueue.open(pool, "queue", room.entries() + room.threads() + 1);
  }

  @Override
  public void offer(int thread, long value) {
    if (!queue.offer(ByteBuffer.allocate(Long.BYTES).putLong(value).array())) {
      throw new IllegalStateException("the transformed queue is full");
    }
  }

  @Override
  public long poll(int thread) {
    byte[] value = queue.poll();
    return value == null ? NONE : ByteBuffer.wrap(value).getLong();
  }

  @Override
  public void close() {
    pool.close();
  }
}
