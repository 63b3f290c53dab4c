package dev.memento.bench.workload;

import dev.memento.bench.side.Database;
import dev.memento.bench.side.DatabaseSide;
import java.util.Arrays;

/** Each step moves money between two random accounts, of at least two. None ever runs short. */
public record Transfers(DatabaseSide side, int accounts) implements Recipe {
  private static final long OPENING_CENTS = 1_000_000_000;

  @Override
  public boolean hasFences() {
    return side.hasFences();
  }

  @Override
  public Workload open(Site site, int threads) throws Exception {
    Site.Held<Database> held = site.open(side.home(), threads, accounts, side::openWithRows);
    Database bank = held.store();
    bank.openAccounts(OPENING_CENTS);
    long[] expected = new long[accounts];
    Arrays.fill(expected, OPENING_CENTS);
    Tally made = new Tally(threads);
    long[] checked = new long[threads];
    return new Workload() {
      @Override
      public void step(int thread, long number) throws Exception {
        long roll = roll(thread, made.get(thread));
        bank.transfer(thread, from(roll), to(roll), cents(roll));
        made.add(thread, 1);
      }

      @Override
      public void verify() throws Exception {
        for (int thread = 0; thread < threads; thread++) {
          for (; checked[thread] < made.get(thread); checked[thread]++) {
            long roll = roll(thread, checked[thread]);
            expected[from(roll)] -= cents(roll);
            expected[to(roll)] += cents(roll);
          }
        }
        for (int account = 0; account < accounts; account++) {
          long balance = bank.balance(account);
          if (balance != expected[account]) {
            throw new IllegalStateException(
                "account %d has %d, not %d".formatted(account, balance, expected[account]));
          }
        }
      }

      @Override
      public void close() throws Exception {
        held.close();
      }
    };
  }

  private static long roll(int thread, long count) {
    return Dice.roll(((long) thread << 40) + count);
  }

  private int from(long roll) {
    return Dice.below(roll, accounts);
  }

  /** Returns any other account. */
  private int to(long roll) {
    int other = Dice.below(Dice.roll(roll), accounts - 1);
    return other < from(roll) ? other : other + 1;
  }

  private static long cents(long roll) {
    return 1L + Dice.percent(roll);
  }
}
