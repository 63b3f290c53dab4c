package dev.memento.bench.workload;

import dev.memento.bench.side.Database;
import dev.memento.bench.side.DatabaseSide;
import java.util.HashSet;
import java.util.Set;

/**
 * TATP's Update Location, for one thread: each step finds a random subscriber by number, and gives
 * it a random location of 32 bits.
 */
public record LocationUpdates(DatabaseSide side, int subscribers) implements Recipe {
  private static final int CHECKS = 1000;

  @Override
  public boolean hasFences() {
    return side.hasFences();
  }

  @Override
  public Workload open(Site site, int threads) throws Exception {
    if (threads != 1) {
      throw new IllegalArgumentException("the check needs one thread, not " + threads);
    }
    int count = site.size(subscribers);
    Site.Held<Database> held = site.open(side.home(), threads, count, side::openWithRows);
    Database table = held.store();
    table.subscribe(Keys::key);
    return new Workload() {
      private long made;

      @Override
      public void step(int thread, long number) throws Exception {
        long roll = Dice.roll(made++);
        table.relocate(thread, Keys.key(Dice.below(roll, count)), location(roll));
      }

      /** Goes back through the latest steps, of which the first seen for a subscriber holds. */
      @Override
      public void verify() throws Exception {
        Set<Integer> seen = new HashSet<>();
        for (long step = made - 1; step >= Math.max(0, made - CHECKS); step--) {
          long roll = Dice.roll(step);
          int row = Dice.below(roll, count);
          if (seen.add(row) && table.location(Keys.key(row)) != location(roll)) {
            throw new IllegalStateException("subscriber " + row + " is not at its last location");
          }
        }
      }

      @Override
      public long boxes() {
        return table.boxes();
      }

      @Override
      public void close() throws Exception {
        held.close();
      }
    };
  }

  private static long location(long roll) {
    return Integer.toUnsignedLong((int) roll);
  }
}
