package dev.memento.stress.workload;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.PersistentLong;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.Pure;
import dev.memento.ReadOnly;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.stress.harness.Verify;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import dev.memento.transactions.Tx;
import dev.memento.transactions.TxLongArray;
import dev.memento.transactions.TxVariable;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * A workload on every kind of collection that can run for ever in bounded space, and whose books
 * can be checked at any time from the pool alone.
 *
 * <p>Traders carry a fixed set of items between {@link Stalls}. An item's serial counts its moves,
 * and decides its size and its stall. So a take or a put that is lost or doubled leaves an item
 * missing or twice there. Each operation also counts itself in a map, a reference and a
 * transaction, and its move in a number. The last actor is the client of a {@link Till}.
 */
public final class Market {
  private static final int TRADERS = 3;

  /** The number of threads that act in it. */
  public static final int ACTORS = TRADERS + 1;

  private static final int ITEMS = 1200;
  private static final int ACCOUNTS = 16;

  /** Large enough for a balance to be boxed at times. */
  private static final long PRICE = 1L << 40;

  private final Pool pool;
  private final Stalls stalls;
  private final Till till;
  private final PersistentLong moves;
  private final PersistentMap<Integer, Long> byTrader;
  private final PersistentReference<Long> tally;
  private final Transactions transactions;
  private final TxLongArray accounts;
  private final TxVariable<Long> payments;

  /** Opens the structures. */
  public Market(Pool pool, Concurrency concurrency) {
    this.pool = pool;
    transactions = Transactions.open(pool, "bank", concurrency);
    accounts = transactions.longArray("accounts", ACCOUNTS);
    payments = transactions.variable("payments", Codec.LONG);
    stalls = new Stalls(pool, transactions);
    till = new Till(pool);
    moves = PersistentLong.open(pool, "moves");
    byTrader = PersistentMap.open(pool, "by trader", Codec.INT, Codec.LONG);
    tally = PersistentReference.open(pool, "tally", Codec.LONG);
  }

  /** Fills a new market. */
  public void stock() {
    tally.set(0L);
    transactions.run(tx -> payments.set(tx, 0L));
    try (Worker worker = pool.worker("supplier")) {
      worker.run(0, m -> m.repeat(ITEMS, (source, each) -> place(source.intValue(), 0, each)));
    }
  }

  /** Acts while {@code goOn} holds, and reports the number of each operation that returns. */
  public void act(int actor, BooleanSupplier goOn, LongConsumer returned) {
    if (actor == TRADERS) {
      till.serve(goOn, returned);
      return;
    }
    try (Worker worker = worker(actor)) {
      // The latest operation comes first even if it has finished, and must then have no effect.
      for (long id = Math.max(0, worker.latestId()); goOn.getAsBoolean(); id++) {
        run(actor, worker, id);
        returned.accept(id);
      }
    }
  }

  /** Returns how many of an actor's operations the pool holds as finished. */
  public long finished(int actor) {
    if (actor == TRADERS) {
      return till.finished();
    }
    try (Worker worker = worker(actor)) {
      return worker.nextId();
    }
  }

  /** Finishes what a crash has left, checks the books, and returns the number of operations. */
  public long settle() {
    checkBalances(); // A transaction is whole even while its operation is not.
    long trades = 0;
    for (int trader = 0; trader < TRADERS; trader++) {
      try (Worker worker = worker(trader)) {
        run(trader, worker, Math.max(0, worker.latestId()));
        trades += worker.nextId();
      }
    }
    Verify.equal("The map's count", byTrader.values().stream().mapToLong(it -> it).sum(), trades);
    Verify.equal("The tally", tally.get(), trades);
    Verify.equal("The number of payments", transactions.call(payments::get), trades);
    checkBalances();
    checkItems();
    return trades + till.settle();
  }

  private void checkBalances() {
    long sum =
        transactions.call(
            tx -> IntStream.range(0, ACCOUNTS).mapToLong(it -> accounts.get(tx, it)).sum());
    Verify.equal("The sum of the balances", sum, 0L);
  }

  private void checkItems() {
    BitSet seen = new BitSet();
    long serials = 0;
    for (int stall = 0; stall < Stalls.COUNT; stall++) {
      for (Item item : stalls.contents(stall)) {
        Verify.that(!seen.get(item.source()), "An item is there twice", item);
        Verify.equal("The stall of " + item, stall, stallOf(item.source(), item.serial()));
        seen.set(item.source());
        serials += item.serial();
      }
    }
    Verify.equal("The number of items", seen.cardinality(), ITEMS);
    Verify.equal("The number of moves", moves.get(), serials);
  }

  private Worker worker(int trader) {
    return pool.worker("trader-" + trader);
  }

  private void run(int trader, Worker worker, long id) {
    long count = worker.call(id, m -> trade(trader, id, m));
    Verify.equal("A trader's count of its operations", count, id + 1);
  }

  @Detectable
  private long trade(int trader, long id, Memento m) {
    long dice = m.at("dice").checkpointLong(System::nanoTime);
    Item item = stalls.take(roll(dice, 0, Stalls.COUNT), roll(dice, 1, ITEMS), m.at("take"));
    if (item != null) {
      place(item.source(), item.serial() + 1, m.at("place"));
      moves.addAndGet(1, m.at("move"));
    }
    transactions.run(tx -> pay(tx, roll(dice, 2, ACCOUNTS), roll(dice, 3, ACCOUNTS)), m.at("pay"));
    for (long attempt = 0; ; attempt++) {
      attempt = m.at("attempt").carry(attempt);
      long seen = Objects.requireNonNull(tally.get(m.at("get")));
      if (tally.compareAndSet(seen, seen + 1, m.at("raise"))) {
        break;
      }
    }
    if (id % 256 == 0) {
      m.at("tell").effect(Codec.LONG, () -> id);
    }
    return Objects.requireNonNull(byTrader.merge(trader, 1L, Long::sum, m.at("count")));
  }

  @Detectable
  private void place(int source, long serial, Memento m) {
    if (!stalls.put(stallOf(source, serial), Item.sized(0, source, serial), m)) {
      throw new AssertionError("Item " + source + " is there twice");
    }
  }

  @ReadOnly
  private void pay(Tx tx, int from, int to) {
    accounts.set(tx, from, accounts.get(tx, from) - PRICE);
    accounts.set(tx, to, accounts.get(tx, to) + PRICE);
    payments.set(tx, Objects.requireNonNull(payments.get(tx)) + 1);
  }

  @Pure
  private static int stallOf(int source, long serial) {
    return roll(serial * ITEMS + source, 0, Stalls.COUNT);
  }

  /** Returns the {@code nth} number below {@code bound} that follows from a seed. */
  @Pure
  private static int roll(long seed, int nth, int bound) {
    long mixed = (seed * 4 + nth) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L;
    return (int) ((mixed >>> 33) % bound);
  }
}
