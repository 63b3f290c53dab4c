package dev.memento.bench.side;

import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.QueueAlgorithm;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link PersistentQueue}, with each update a whole exactly-once operation. */
final class MementoQueue implements LongQueue {
  private final Pool pool;
  private final PersistentQueue<Long> queue;
  private final QueueHand[] hands;

  @SuppressWarnings("memento") // The field is an operation's input, and stays as it is in it.
  private final class QueueHand extends Hand {
    long value;
    final Worker.Run<RuntimeException> offer = m -> queue.offer(box(value), m.at("offer"));

    @SuppressWarnings("NullAway") // It does not see that the result of a call may be null.
    final Worker.Call<@Nullable Long, RuntimeException> poll = m -> queue.poll(m.at("poll"));

    QueueHand(int thread) {
      super(pool, thread);
    }
  }

  MementoQueue(Pool pool, int threads, @Nullable QueueAlgorithm algorithm) {
    this.pool = pool;
    queue =
        algorithm == null
            ? PersistentQueue.open(pool, "queue", Codec.LONG)
            : PersistentQueue.open(pool, "queue", Codec.LONG, algorithm);
    hands = IntStream.range(0, threads).mapToObj(QueueHand::new).toArray(QueueHand[]::new);
  }

  @Override
  public void offer(int thread, long value) {
    QueueHand hand = hands[thread];
    hand.value = value;
    hand.worker.run(hand.worker.nextId(), hand.offer);
  }

  @Override
  public long poll(int thread) {
    QueueHand hand = hands[thread];
    Long value = hand.worker.call(hand.worker.nextId(), hand.poll);
    return value == null ? NONE : value;
  }

  @Override
  public long boxes() {
    return Hand.boxes(hands);
  }

  @Override
  public void close() {
    pool.close();
  }
}
