package dev.memento.bench.workload;

import dev.memento.bench.side.LongMap;
import dev.memento.bench.side.MapSide;
import dev.memento.bench.side.Store;
import java.util.Locale;

/**
 * One of the paper's seven workloads on a loaded map. Each insert is of a fresh key and each delete
 * of a present one, and they are undone after the sample, so that the map keeps its size.
 *
 * @param skewed whether 80% of the searches and deletes go to 20% of the keys
 */
public record MapMix(MapSide side, int keys, Blend blend, boolean skewed) implements Recipe {
  /** The workloads. */
  public enum Blend {
    POSITIVE_SEARCH(0),
    NEGATIVE_SEARCH(0),
    INSERT(100),
    DELETE(100),
    WRITE_HEAVY(80),
    BALANCED(50),
    READ_HEAVY(20);

    private final int updatePercent;

    Blend(int updatePercent) {
      this.updatePercent = updatePercent;
    }

    /** Returns its name in a report. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** Returns whether it changes the map. Its samples must then be counted, and be small. */
    public boolean updates() {
      return updatePercent > 0;
    }
  }

  /** Returns the most steps in a sample that updates a map of this size. */
  public static int mostUpdates(int keys) {
    return Math.max(1, keys / 5);
  }

  @Override
  public boolean hasFences() {
    return side == MapSide.PMEM;
  }

  @Override
  public Workload open(Site site, int threads) throws Exception {
    Stock stock = site.stock(side, keys);
    stock.fill();
    return new Run(stock, blend, skewed);
  }

  private static final class Run implements Workload {
    private static final long NEVER_STORED = 1L << 50;
    private static final int CHECKED_EVERY = 16;

    /** A prime above any size, so that its multiples visit each index of a range once. */
    private static final long STRIDE = 1_000_000_007;

    private final Stock stock;
    private final LongMap map;
    private final Blend blend;
    private final boolean skewed;
    private final int keys;
    private final int hot;
    private int steps;

    /** The first of the sample's fresh indexes, which also seeds its choices. */
    private long fresh;

    Run(Stock stock, Blend blend, boolean skewed) {
      this.stock = stock;
      this.blend = blend;
      this.skewed = skewed;
      map = stock.map;
      keys = stock.keys;
      hot = mostUpdates(keys);
    }

    @Override
    public void prepare(int steps) {
      if (blend.updates() && (steps == 0 || steps > hot)) {
        throw new IllegalArgumentException("steps must be 1 to " + hot + ", not " + steps);
      }
      this.steps = steps;
      fresh = stock.reserve(steps);
    }

    @Override
    public void step(int thread, long number) throws Exception {
      long roll = Dice.roll(fresh + number);
      if (Dice.percent(roll) >= blend.updatePercent) {
        search(thread, roll);
      } else if (blend == Blend.DELETE) {
        map.remove(thread, Keys.key(victim(number, roll)));
      } else {
        map.put(thread, Keys.key(fresh + number), fresh + number);
      }
    }

    private void search(int thread, long roll) throws Exception {
      long index;
      if (skewed) {
        index = Dice.isUsual(roll) ? Dice.below(roll, hot) : hot + Dice.below(roll, keys - hot);
      } else {
        index = Dice.below(roll, keys);
      }
      if (blend == Blend.NEGATIVE_SEARCH) {
        expect(thread, NEVER_STORED + index, Store.NONE);
      } else {
        expect(thread, index, index);
      }
    }

    /** Returns an index that no other step of the sample does. */
    private long victim(long number, long roll) {
      long turn = fresh + number * STRIDE;
      if (!skewed) {
        return turn % keys;
      }
      return Dice.isUsual(roll) ? turn % hot : hot + turn % (keys - hot);
    }

    @Override
    public void verify() throws Exception {
      for (int number = 0; blend.updates() && number < steps; number++) {
        long roll = Dice.roll(fresh + number);
        if (Dice.percent(roll) < blend.updatePercent) {
          undo(number, roll);
        }
      }
    }

    private void undo(int number, long roll) throws Exception {
      boolean deleted = blend == Blend.DELETE;
      long index = deleted ? victim(number, roll) : fresh + number;
      if (number % CHECKED_EVERY == 0) {
        expect(0, index, deleted ? Store.NONE : index);
      }
      if (deleted) {
        map.put(0, Keys.key(index), index);
      } else {
        map.remove(0, Keys.key(index));
      }
    }

    private void expect(int thread, long index, long expected) throws Exception {
      long value = map.get(thread, Keys.key(index));
      if (value != expected) {
        throw new IllegalStateException("entry " + index + " is " + value + ", not " + expected);
      }
    }

    @Override
    public long boxes() {
      return map.boxes();
    }

    @Override
    public void close() {}
  }
}
