package dev.memento.bench.side;

import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentSortedSet;
import java.util.stream.IntStream;

/** A {@link PersistentSortedSet} on emulated persistent memory, which is the paper's list. */
public final class MementoList implements Store {
  private final Pool pool;
  private final PersistentSortedSet<Long> set;
  private final ListHand[] hands;

  @SuppressWarnings("memento") // The field is an operation's input, and stays as it is in it.
  private final class ListHand extends Hand {
    long key;
    final Worker.Call<Boolean, RuntimeException> add = m -> set.add(box(key), m.at("add"));
    final Worker.Call<Boolean, RuntimeException> remove = m -> set.remove(box(key), m.at("remove"));

    ListHand(int thread) {
      super(pool, thread);
    }
  }

  /** Opens the list, or creates it. */
  public MementoList(Room room) {
    pool = room.emulatedPmem();
    set = PersistentSortedSet.open(pool, "list", Codec.LONG);
    hands = IntStream.range(0, room.threads()).mapToObj(ListHand::new).toArray(ListHand[]::new);
  }

  /** Adds a key, as one whole operation, and returns whether it was absent. */
  public boolean add(int thread, long key) {
    ListHand hand = hands[thread];
    hand.key = key;
    return hand.worker.call(hand.worker.nextId(), hand.add);
  }

  /** Removes a key, as one whole operation, and returns whether it was present. */
  public boolean remove(int thread, long key) {
    ListHand hand = hands[thread];
    hand.key = key;
    return hand.worker.call(hand.worker.nextId(), hand.remove);
  }

  /** Looks for a key. */
  public boolean contains(int thread, long key) {
    return set.contains(hands[thread].box(key));
  }

  /** Returns the sum of the keys. */
  public long sum() {
    return set.stream().mapToLong(Long::longValue).sum();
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
