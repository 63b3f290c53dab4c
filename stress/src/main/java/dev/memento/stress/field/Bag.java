package dev.memento.stress.field;

import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.PersistentSortedSet;
import dev.memento.collections.PersistentStack;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.stress.harness.Verify;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Any collection, as something that numbered items go into and come out of.
 *
 * @param remover removes the given item from a set or map, and the next one from the others
 * @param elements all that can be seen without removing
 */
@SuppressWarnings("memento") // It only passes calls on.
record Bag(
    String name,
    Consumer<byte[]> adder,
    BiConsumer<byte[], Memento> stepAdder,
    Remover remover,
    IntSupplier counter,
    Iterable<byte[]> elements) {

  interface Remover {
    byte @Nullable [] remove(byte[] item);
  }

  /** Opens a queue of each algorithm, a stack, a set and a map. */
  static List<Bag> all(Pool pool) {
    return all(pool, Codec.BYTES);
  }

  static List<Bag> all(Pool pool, Codec<byte[]> codec) {
    List<Bag> bags = new ArrayList<>();
    for (QueueAlgorithm algorithm : QueueAlgorithm.values()) {
      String name = algorithm + " queue";
      var queue = PersistentQueue.open(pool, name, codec, algorithm);
      bags.add(new Bag(name, queue::put, queue::put, any -> queue.poll(), queue::size, queue));
    }
    var stack = PersistentStack.open(pool, "stack", codec);
    Iterable<byte[]> top = () -> Stream.<byte[]>ofNullable(stack.peek()).iterator();
    bags.add(new Bag("stack", stack::push, stack::push, any -> stack.pop(), stack::size, top));
    var set = PersistentSortedSet.open(pool, "set", codec);
    bags.add(new Bag("set", set::add, set::add, it -> set.remove(it) ? it : null, set::size, set));
    var map = PersistentMap.open(pool, "map", Codec.LONG, codec);
    bags.add(
        new Bag(
            "map",
            item -> map.put(numberOf(item), item),
            (item, m) -> map.put(numberOf(item), item, m),
            item -> map.remove(numberOf(item)),
            map::size,
            map.values()));
    return bags;
  }

  /** Opens a map in a set of transactions, where each call is one transaction. */
  static Bag transactional(Pool pool, Concurrency concurrency) {
    Transactions set = Transactions.open(pool, concurrency + " transactions", concurrency);
    var map = set.map("map", Codec.LONG, Codec.BYTES);
    return new Bag(
        concurrency + " transactional map",
        item -> set.run(tx -> map.put(tx, numberOf(item), item)),
        (item, m) -> set.run(tx -> map.put(tx, numberOf(item), item), m),
        item -> set.call(tx -> Optional.ofNullable(map.remove(tx, numberOf(item)))).orElse(null),
        () -> Math.toIntExact(set.call(map::size)),
        () ->
            set.call(tx -> map.range(tx, null, null)).stream().map(Map.Entry::getValue).iterator());
  }

  /** Returns an item of at least 8 bytes. Later ones sort first, where the set is quick. */
  static byte[] item(long number, int length) {
    byte[] item = Arrays.copyOf(Codec.LONG.encode(-number), length);
    Arrays.fill(item, Long.BYTES, length, (byte) (number + 1));
    return item;
  }

  static long numberOf(byte[] item) {
    return -Codec.LONG.decode(Arrays.copyOf(item, Long.BYTES));
  }

  void add(byte[] item) {
    adder.accept(item);
  }

  void add(byte[] item, Memento m) {
    stepAdder.accept(item, m);
  }

  /** Removes some item, this one if the collection can choose, and returns its number. */
  long remove(byte[] item) {
    byte[] removed = remover.remove(item);
    if (removed == null) {
      throw new AssertionError("The " + name + " has lost an item");
    }
    long number = numberOf(removed);
    Verify.that(Arrays.equals(removed, item(number, item.length)), "A changed item", name, number);
    return number;
  }

  int size() {
    return counter.getAsInt();
  }

  /** Empties it, and fails unless it held just the items from 0 to {@code count - 1}. */
  void drain(int count, int length) {
    Verify.equal("The size of the " + name, size(), count);
    BitSet seen = new BitSet();
    for (int number = count - 1; number >= 0; number--) {
      seen.set((int) remove(item(number, length)));
    }
    Verify.equal("The first item missing from the " + name, seen.nextClearBit(0), count);
    Verify.that(size() == 0 && !elements.iterator().hasNext(), "Items are left", name);
  }

  @Override
  public String toString() {
    return name;
  }
}
