package dev.memento.stress.workload;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.Pure;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.PersistentSortedSet;
import dev.memento.collections.PersistentStack;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.transactions.Transactions;
import dev.memento.transactions.Tx;
import dev.memento.transactions.TxMap;
import dev.memento.transactions.TxObjects;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One container of each kind, by number. Items are told apart by their {@link Item#source}. */
final class Stalls {
  private static final int STACK = 0;
  private static final int SET = 1;
  private static final int MAP = 2;
  private static final int TREE = 3;
  private static final int FIRST_QUEUE = 4;

  @Pure static final int COUNT = FIRST_QUEUE + QueueAlgorithm.values().length;

  private final PersistentStack<Item> stack;
  private final PersistentSortedSet<Item> set;
  private final PersistentMap<Integer, Item> map;
  private final List<PersistentQueue<Item>> queues;
  private final Transactions transactions;

  /** Leads from an item's source to its id among the objects. */
  private final TxMap<Integer, Long> tree;

  private final TxObjects<Item> objects;

  Stalls(Pool pool, Transactions transactions) {
    this.transactions = transactions;
    stack = PersistentStack.open(pool, "stack", Item.CODEC);
    set = PersistentSortedSet.open(pool, "set", Item.CODEC);
    map = PersistentMap.open(pool, "map", Codec.INT, Item.CODEC);
    queues =
        Stream.of(QueueAlgorithm.values())
            .map(it -> PersistentQueue.open(pool, it.name(), Item.CODEC, it))
            .toList();
    tree = transactions.map("tree", Codec.INT, Codec.LONG);
    objects = transactions.objects("objects", Item.CODEC);
  }

  /** Puts an item into a stall, and returns false if the stall shows that it had it already. */
  @Detectable
  boolean put(int stall, Item item, Memento m) {
    switch (stall) {
      case STACK -> stack.push(item, m.at("push"));
      case SET -> {
        return set.add(item, m.at("add"));
      }
      case MAP -> {
        return map.putIfAbsent(item.source(), item, m.at("put")) == null;
      }
      case TREE -> {
        return transactions.call(
            tx -> tree.put(tx, item.source(), objects.allocate(tx, item)) == null, m.at("plant"));
      }
      default -> queues.get(stall - FIRST_QUEUE).offer(item, m.at("offer"));
    }
    return true;
  }

  /** Takes an item, or none. Where a stall has keys, {@code source} says where to look. */
  @Detectable
  @Nullable Item take(int stall, int source, Memento m) {
    return switch (stall) {
      case STACK -> stack.pop(m.at("pop"));
      case SET -> takeFirst(m);
      case MAP -> map.remove(source, m.at("remove"));
      case TREE -> transactions.call(Item.CODEC, tx -> fell(tx, source), m.at("fell"));
      default -> queues.get(stall - FIRST_QUEUE).poll(m.at("poll"));
    };
  }

  /** Returns what a stall holds. For a pool that no other thread uses. */
  List<Item> contents(int stall) {
    return switch (stall) {
      case STACK -> stacked();
      case SET -> List.copyOf(set);
      case MAP -> List.copyOf(map.values());
      case TREE ->
          transactions.call(
              tx ->
                  tree.range(tx, null, null).stream()
                      .map(it -> objects.get(tx, it.getValue()))
                      .toList());
      default -> List.copyOf(queues.get(stall - FIRST_QUEUE));
    };
  }

  @Detectable
  private @Nullable Item takeFirst(Memento m) {
    Item first = set.peekFirst(m.at("first"));
    return first != null && set.remove(first, m.at("delete")) ? first : null;
  }

  @ReadOnly
  private @Nullable Item fell(Tx tx, int source) {
    Long id = tree.remove(tx, source);
    if (id == null) {
      return null;
    }
    Item item = objects.get(tx, id);
    objects.free(tx, id);
    return item;
  }

  private List<Item> stacked() {
    List<Item> items = new ArrayList<>();
    for (Item item = stack.pop(); item != null; item = stack.pop()) {
      items.add(0, item);
    }
    items.forEach(stack::push);
    return items;
  }
}
