package dev.memento.bench.side;

import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import dev.memento.transactions.Tx;
import dev.memento.transactions.TxLongArray;
import dev.memento.transactions.TxMap;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** An array of balances or locations, and a B+-tree, which for subscribers leads to their rows. */
final class MementoDatabase implements Database {
  /** How a transaction is run. */
  enum Call {
    PLAIN,
    /** As the one step of a whole exactly-once operation. */
    STEP
  }

  private static final int ROWS_A_LOAD = 1000;

  private final Pool pool;
  private final Call call;
  private final Transactions transactions;
  private final TxLongArray rows;
  private final TxMap<Long, Long> map;
  private final TxHand[] hands;

  @SuppressWarnings("memento") // The fields are an operation's input, and stay as they are in it.
  private final class TxHand extends Hand {
    int from;
    int to;
    long key;
    long value;
    final Transactions.Run<RuntimeException> put = tx -> map.put(tx, box(key), box(value));
    final Transactions.Run<RuntimeException> remove = tx -> map.remove(tx, box(key));
    final Transactions.Run<RuntimeException> relocate =
        tx -> rows.set(tx, row(tx, box(key)), value);
    final Transactions.Run<RuntimeException> transfer =
        tx -> {
          long balance = rows.get(tx, from);
          if (balance >= value) {
            rows.set(tx, from, balance - value);
            rows.set(tx, to, rows.get(tx, to) + value);
          }
        };
    private Transactions.Run<RuntimeException> body = put;
    private final Worker.Run<RuntimeException> operation =
        m -> transactions.run(body, m.at("transaction"));

    TxHand(int thread) {
      super(pool, thread);
    }

    void run(Transactions.Run<RuntimeException> next) {
      if (call == Call.STEP) {
        body = next;
        worker.run(worker.nextId(), operation);
      } else {
        transactions.run(next);
      }
    }
  }

  MementoDatabase(Pool pool, int threads, int length, Concurrency concurrency, Call call) {
    this.pool = pool;
    this.call = call;
    transactions = Transactions.open(pool, "database", concurrency);
    rows = transactions.longArray("rows", length);
    map = transactions.map("map", Codec.LONG, Codec.LONG);
    hands = IntStream.range(0, threads).mapToObj(TxHand::new).toArray(TxHand[]::new);
  }

  @Override
  public void put(int thread, long key, long value) {
    TxHand hand = hands[thread];
    hand.key = key;
    hand.value = value;
    hand.run(hand.put);
  }

  @Override
  public void remove(int thread, long key) {
    TxHand hand = hands[thread];
    hand.key = key;
    hand.run(hand.remove);
  }

  @Override
  public long get(int thread, long key) {
    return transactions.call(tx -> Objects.requireNonNullElse(map.get(tx, key), NONE));
  }

  @Override
  public void openAccounts(long cents) {
    load((tx, account) -> rows.set(tx, account, cents));
  }

  @Override
  public void transfer(int thread, int from, int to, long cents) {
    TxHand hand = hands[thread];
    hand.from = from;
    hand.to = to;
    hand.value = cents;
    hand.run(hand.transfer);
  }

  @Override
  public long balance(int account) {
    return transactions.call(tx -> rows.get(tx, account));
  }

  @Override
  public void subscribe(LongUnaryOperator numbers) {
    load((tx, row) -> map.put(tx, numbers.applyAsLong(row), (long) row));
  }

  @Override
  public void relocate(int thread, long number, long location) {
    TxHand hand = hands[thread];
    hand.key = number;
    hand.value = location;
    hand.run(hand.relocate);
  }

  @Override
  public long location(long number) {
    return transactions.call(tx -> rows.get(tx, row(tx, number)));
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

  private int row(Tx tx, Long number) {
    return Objects.requireNonNull(map.get(tx, number), "no such subscriber").intValue();
  }

  private void load(ObjIntConsumer<Tx> loader) {
    for (int next = 0; next < rows.length(); next += ROWS_A_LOAD) {
      int first = next;
      int end = Math.min(rows.length(), first + ROWS_A_LOAD);
      transactions.run(tx -> IntStream.range(first, end).forEach(row -> loader.accept(tx, row)));
    }
  }
}
