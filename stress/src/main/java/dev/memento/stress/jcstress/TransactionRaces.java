package dev.memento.stress.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.memento.Pool;
import dev.memento.ReadOnly;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import dev.memento.transactions.Tx;
import dev.memento.transactions.TxLongArray;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** {@link Transactions}, with each kind of concurrency in turn. */
public final class TransactionRaces {
  /** Added to each number, so that it takes a block, which the next write frees. */
  private static final long BOXED = 1L << 50;

  private static final AtomicInteger OPENED = new AtomicInteger();
  private static final Shelf<Twins> TWINS = new Shelf<>(Twins::open);

  /** Two numbers that are equal outside transactions. */
  private record Twins(Transactions transactions, TxLongArray numbers) {
    static Twins open(Pool pool, String name) {
      Concurrency[] kinds = Concurrency.values();
      Transactions transactions =
          Transactions.open(pool, name, kinds[OPENED.getAndIncrement() % kinds.length]);
      Twins twins = new Twins(transactions, transactions.longArray("numbers", 2));
      transactions.run(tx -> twins.set(tx, 0));
      return twins;
    }

    /**
     * Adds {@code step}, or resets them if that is 0. Not even a doomed attempt may see them
     * differ.
     */
    @ReadOnly
    long replace(Tx tx, int firstRead, long step) {
      long old = numbers.get(tx, firstRead) - BOXED;
      if (numbers.get(tx, 1 - firstRead) - BOXED != old) {
        throw new AssertionError("An attempt has seen half a commit");
      }
      set(tx, step == 0 ? 0 : old + step);
      return old;
    }

    @ReadOnly
    void set(Tx tx, long value) {
      numbers.set(tx, 0, BOXED + value);
      numbers.set(tx, 1, BOXED + value);
    }
  }

  private TransactionRaces() {}

  /** Both add to both numbers, which they read in opposite orders. */
  @JCStressTest
  @Outcome(id = "0, 1, 3", expect = ACCEPTABLE, desc = "The first was first.")
  @Outcome(id = "2, 0, 3", expect = ACCEPTABLE, desc = "The second was first.")
  @Outcome(expect = FORBIDDEN, desc = "A commit was lost or doubled.")
  @State
  public static class AddAgainstAdd {
    private final Race race = new Race();
    private final Twins twins = TWINS.take();

    @Actor
    public void first(JJJ_Result r) {
      r.r1 =
          race.<Long>first(
              () -> twins.transactions.call(tx -> twins.replace(tx, 0, 1)),
              m -> twins.transactions.call(tx -> twins.replace(tx, 0, 1), m));
    }

    @Actor
    public void second(JJJ_Result r) {
      r.r2 =
          race.<Long>second(
              () -> twins.transactions.call(tx -> twins.replace(tx, 1, 2)),
              m -> twins.transactions.call(tx -> twins.replace(tx, 1, 2), m));
    }

    @Arbiter
    public void finish(JJJ_Result r) {
      r.r3 = twins.transactions.call(tx -> twins.replace(tx, 0, 0));
      TWINS.giveBack(twins);
    }
  }
}
