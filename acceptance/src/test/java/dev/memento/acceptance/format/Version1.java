package dev.memento.acceptance.format;

import static java.util.Arrays.asList;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.memento.Memento;
import dev.memento.PersistentLong;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.PersistentSortedSet;
import dev.memento.collections.PersistentStack;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.procedures.Procedure;
import dev.memento.procedures.Procedures;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import dev.memento.transactions.Tx;
import dev.memento.transactions.TxLongArray;
import dev.memento.transactions.TxMap;
import dev.memento.transactions.TxObjects;
import dev.memento.transactions.TxVariable;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;

/**
 * The program whose operations the pools of format version 1 hold unfinished. Its names, labels and
 * arguments are in those pools, so it is as fixed as they are.
 *
 * <p>Each operation takes every kind of step that one collection has, passes {@code midway}, where
 * it was stopped, and makes one more update. No two share a collection.
 */
final class Version1 {
  /** It once had no {@code note}, and an {@code int priority}. */
  record Order(String customer, long cents, String note) {}

  enum State {
    OPEN,
    PAID
  }

  record Primitives(boolean z, byte b, char c, short s, int i, long j, float f, double d) {}

  @SuppressWarnings("ArrayRecordComponent") // It is compared by content.
  record Everything(
      Primitives primitives,
      Integer boxed,
      String text,
      byte[] bytes,
      UUID id,
      Instant time,
      BigDecimal price,
      State state,
      List<Long> list,
      Set<String> set,
      Map<String, Integer> map,
      Everything next) {}

  static final Codec<Order> ORDERS = Codec.record(Order.class);

  static final List<QueueAlgorithm> ALGORITHMS =
      List.of(
          QueueAlgorithm.DETECTABLE_CAS,
          QueueAlgorithm.LINK_AND_PERSIST,
          QueueAlgorithm.DURABLE_PREFIX,
          QueueAlgorithm.COMBINING);

  /** The id of each worker's operation. */
  static final long ID = 7;

  final Pool pool;
  final PersistentReference<String> reference;
  final PersistentReference<Everything> everything;
  final PersistentStack<Integer> stack;
  final PersistentSortedSet<String> set;
  final PersistentMap<Long, String> map;
  final PersistentMap<String, Order> orders;
  final PersistentQueue<byte[]> visits;
  final Transactions transactions;
  final TxLongArray array;
  final TxVariable<Order> variable;
  final TxObjects<String> objects;
  final TxMap<Integer, String> tree;
  final Transactions tally;
  final TxLongArray counts;
  final Procedures procedures;
  final Procedure<Order, Long> deposit;

  private final String world;
  private final Runnable midway;

  /** Opens the structures. {@code world} is what checkpoints and effects find if they are run. */
  Version1(Pool pool, String world, Runnable midway) {
    this.pool = pool;
    this.world = world;
    this.midway = midway;
    reference = PersistentReference.open(pool, "reference", Codec.STRING);
    everything = PersistentReference.open(pool, "everything", Codec.record(Everything.class));
    stack = PersistentStack.open(pool, "stack", Codec.INT);
    set = PersistentSortedSet.open(pool, "set", Codec.STRING);
    map = PersistentMap.open(pool, "map", Codec.LONG, Codec.STRING);
    orders = PersistentMap.open(pool, "orders", Codec.STRING, ORDERS);
    visits = PersistentQueue.open(pool, "visits", Codec.BYTES);
    transactions = Transactions.open(pool, "bank", Concurrency.NOREC);
    array = transactions.longArray("array", 1000);
    variable = transactions.variable("variable", ORDERS);
    objects = transactions.objects("objects", Codec.STRING);
    tree = transactions.map("tree", Codec.INT, Codec.STRING);
    tally = Transactions.open(pool, "tally", Concurrency.TML);
    tally.longArray("older", 0);
    counts = tally.longArray("counts", 5000);
    PersistentLong cents = number("cents");
    PersistentLong deposits = number("deposits");
    procedures = Procedures.open(pool, "desk");
    deposit =
        procedures.define(
            "deposit",
            ORDERS,
            Codec.LONG,
            (order, m) -> {
              cents.addAndGet(order.cents(), m.at("add"));
              if ("slow".equals(order.note())) {
                midway.run();
              }
              return deposits.addAndGet(1, m.at("count"));
            });
  }

  PersistentLong number(String name) {
    return PersistentLong.open(pool, name);
  }

  PersistentQueue<String> queue(String role, QueueAlgorithm algorithm) {
    return PersistentQueue.open(pool, role + ' ' + algorithm.name(), Codec.STRING, algorithm);
  }

  /** Returns each worker's operation, which returns what its steps did. */
  Map<String, Worker.Call<List<?>, InterruptedException>> operations() {
    Map<String, Worker.Call<List<?>, InterruptedException>> all = new TreeMap<>();
    PersistentLong number = number("number");
    PersistentLong checkpoints = number("checkpoints");
    PersistentLong carries = number("carries");
    all.put("number", m -> onNumber(number, m));
    all.put("checkpoints", m -> checkpoints(checkpoints, m));
    all.put("carries", m -> carries(carries, m));
    all.put("loops", this::loops);
    all.put("reference", this::onReference);
    all.put("stack", this::onStack);
    all.put("set", this::onSet);
    all.put("map", this::onMap);
    all.put("transactions", this::inTransactions);
    for (QueueAlgorithm algorithm : ALGORITHMS) {
      PersistentQueue<String> filled = queue("filled", algorithm);
      PersistentQueue<String> drained = queue("drained", algorithm);
      all.put("fill " + algorithm.name(), m -> fill(filled, m));
      all.put("drain " + algorithm.name(), m -> drain(drained, m));
    }
    return all;
  }

  /** The operation of the worker "finished". */
  long finished(Memento m) {
    return number("finished").addAndGet(1, m.at("add"));
  }

  private List<?> onNumber(PersistentLong number, Memento m) {
    long first = number.get(m.at("get"));
    number.set(50, m.at("set"));
    var steps =
        asList(
            first,
            number.compareAndSet(50, 60, m.at("swap")),
            number.compareAndSet(50, 70, m.at("miss")),
            number.addAndGet(1L << 60, m.at("box")) >> 60);
    midway.run();
    return asList(steps, number.addAndGet(1 - (1L << 60), m.at("last")));
  }

  private List<?> checkpoints(PersistentLong count, Memento m) {
    var steps =
        asList(
            m.at("record").checkpoint(ORDERS, () -> new Order(world, 1, null)).customer(),
            m.at("null").checkpoint(Codec.STRING, () -> world.equals("then") ? null : world),
            m.at("long").checkpointLong(world::length),
            m.at("nested").at("effect").effect(Codec.STRING, () -> world));
    midway.run();
    return asList(
        steps, count.addAndGet(1, m.at("last")), m.at("new").effect(Codec.STRING, () -> world));
  }

  private List<?> carries(PersistentLong count, Memento m) {
    for (long i = 0; i < 3; i++) {
      i = m.at("i").carry(i);
      count.addAndGet(1, m.at("add"));
    }
    String digits = "";
    while (digits.length() < 4) {
      digits = m.at("digits").carry(Codec.STRING, digits);
      if (digits.length() == 2) {
        midway.run();
      }
      digits += count.addAndGet(1, m.at("digit"));
    }
    return List.of(digits);
  }

  private List<?> loops(Memento m) {
    m.at("rows")
        .repeat(
            3,
            (row, inRow) ->
                inRow.forEach(
                    List.of(0, 1),
                    (column, each) -> {
                      if (row == 1 && column == 1) {
                        midway.run();
                      }
                      visits.offer(
                          new byte[] {row.byteValue(), column.byteValue()}, each.at("visit"));
                    }));
    return List.of();
  }

  private List<?> onReference(Memento m) {
    String first = reference.get(m.at("get"));
    reference.set("second", m.at("set"));
    var steps = asList(first, reference.compareAndSet("second", "third", m.at("swap")));
    midway.run();
    return asList(steps, reference.compareAndSet("third", "fourth", m.at("last")));
  }

  private List<?> onStack(Memento m) {
    var steps =
        asList(
            stack.peek(m.at("peek")),
            stack.pop(m.at("pop")),
            stack.size(m.at("size")),
            stack.isEmpty(m.at("empty")));
    stack.push(4, m.at("push"));
    midway.run();
    return asList(steps, stack.pop(m.at("last")));
  }

  private List<?> onSet(Memento m) {
    var steps =
        asList(
            set.contains("apple", m.at("contains")),
            set.add("fig", m.at("add")),
            set.remove("cherry", m.at("remove")),
            set.peekFirst(m.at("first")),
            set.peekLast(m.at("greatest")),
            set.size(m.at("size")),
            set.isEmpty(m.at("empty")));
    midway.run();
    return asList(steps, set.remove("apple", m.at("last")));
  }

  private List<?> onMap(Memento m) {
    var steps =
        asList(
            map.get(1L, m.at("get")),
            map.containsKey(3L, m.at("contains")),
            map.put(1L, "put", m.at("put")),
            map.putIfAbsent(3L, "absent", m.at("put if absent")),
            map.remove(2L, m.at("remove")),
            map.remove(4L, "v4", m.at("remove if")),
            map.replace(5L, "replaced", m.at("replace")),
            map.replace(7L, "v7", "swapped", m.at("replace if")),
            map.merge(8L, "+", String::concat, m.at("merge")),
            map.compute(10L, (key, value) -> value + "*", m.at("compute")),
            map.computeIfAbsent(6L, key -> "new", m.at("if absent")),
            map.computeIfPresent(11L, (key, value) -> value + "!", m.at("if present")),
            map.size(m.at("size")),
            map.isEmpty(m.at("empty")));
    midway.run();
    return asList(steps, map.merge(13L, "+", String::concat, m.at("last")));
  }

  private List<?> fill(PersistentQueue<String> queue, Memento m) {
    queue.put("w", m.at("put"));
    var steps = asList(queue.add("x", m.at("add")), queue.offer("y", m.at("offer")));
    midway.run();
    return asList(steps, queue.offer("z", m.at("last")));
  }

  private List<?> drain(PersistentQueue<String> queue, Memento m) throws InterruptedException {
    var steps =
        asList(
            queue.peek(m.at("peek")),
            queue.poll(m.at("poll")),
            queue.take(m.at("take")),
            queue.poll(1, SECONDS, m.at("wait")),
            queue.size(m.at("size")),
            queue.isEmpty(m.at("empty")));
    midway.run();
    return asList(steps, queue.poll(m.at("last")));
  }

  private List<?> inTransactions(Memento m) {
    transactions.run(this::count, m.at("run"));
    List<Object> steps =
        asList(
            transactions.call(tx -> count(tx) == 2 ? null : "again", m.at("null")),
            transactions.call(tx -> count(tx) == 3, m.at("boolean")),
            transactions.call(tx -> (int) count(tx), m.at("int")),
            transactions.call(this::count, m.at("long")),
            transactions.call(tx -> "#" + count(tx), m.at("string")),
            Arrays.toString(
                transactions.<byte[], RuntimeException>call(
                    tx -> new byte[] {(byte) count(tx)}, m.at("bytes"))),
            transactions.call(ORDERS, variable::get, m.at("record")).customer());
    midway.run();
    return asList(steps, transactions.call(this::changeAllData, m.at("last")));
  }

  /**
   * The array holds a count, the ids of two live objects and of a freed one, and a large number.
   */
  private long count(Tx tx) {
    array.set(tx, 0, array.get(tx, 0) + 1);
    return array.get(tx, 0);
  }

  private long changeAllData(Tx tx) {
    variable.set(tx, new Order("dee", variable.get(tx).cents() + 1, "changed"));
    objects.free(tx, array.get(tx, 1));
    array.set(tx, 1, objects.allocate(tx, tree.remove(tx, 1)));
    tree.put(tx, -1, "added");
    return count(tx);
  }
}
