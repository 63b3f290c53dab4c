package dev.memento.bench.side;

import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import java.util.stream.IntStream;

/** A {@link PersistentMap}, with each update a whole exactly-once operation. */
final class MementoMap implements LongMap {
  private final Pool pool;
  private final PersistentMap<Long, Long> map;
  private final MapHand[] hands;

  @SuppressWarnings("memento") // The fields are an operation's input, and stay as they are in it.
  private final class MapHand extends Hand {
    long key;
    long value;
    final Worker.Run<RuntimeException> put = m -> map.put(box(key), box(value), m.at("put"));
    final Worker.Run<RuntimeException> remove = m -> map.remove(box(key), m.at("remove"));

    MapHand(int thread) {
      super(pool, thread);
    }
  }

  MementoMap(Pool pool, int threads) {
    this.pool = pool;
    map = PersistentMap.open(pool, "map", Codec.LONG, Codec.LONG);
    hands = IntStream.range(0, threads).mapToObj(MapHand::new).toArray(MapHand[]::new);
  }

  @Override
  public void put(int thread, long key, long value) {
    MapHand hand = hands[thread];
    hand.key = key;
    hand.value = value;
    hand.worker.run(hand.worker.nextId(), hand.put);
  }

  @Override
  public void remove(int thread, long key) {
    MapHand hand = hands[thread];
    hand.key = key;
    hand.worker.run(hand.worker.nextId(), hand.remove);
  }

  @Override
  public long get(int thread, long key) {
    Long value = map.get(hands[thread].box(key));
    return value == null ? NONE : value;
  }

  @Override
  public void sync() {
    pool.sync();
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
