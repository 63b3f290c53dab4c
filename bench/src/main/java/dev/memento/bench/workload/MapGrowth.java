package dev.memento.bench.workload;

import dev.memento.bench.side.LongMap;
import dev.memento.bench.side.Side;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Each sample fills an empty map; a side that buffers then syncs it. Opening and closing are not
 * timed.
 */
public record MapGrowth(Side side) implements Recipe {
  @Override
  public boolean hasFences() {
    return side.hasFences();
  }

  @Override
  public Workload open(Site site, int threads) {
    return new Workload() {
      private Site.@Nullable Held<LongMap> held;
      private int keys;

      @Override
      public void prepare(int steps) throws Exception {
        keys = steps;
        held = site.open(side.home(), threads, keys, side::open);
      }

      @Override
      public void step(int thread, long number) throws Exception {
        map().put(thread, Keys.key(number), number);
      }

      @Override
      public void conclude() throws Exception {
        if (side.buffers()) {
          map().sync();
        }
      }

      @Override
      public void verify() throws Exception {
        Keys.checkStored(map(), 0, keys);
        close();
      }

      @Override
      public long boxes() {
        return map().boxes();
      }

      @Override
      public void close() throws Exception {
        Site.Held<LongMap> open = held;
        held = null;
        if (open != null) {
          open.close();
        }
      }

      private LongMap map() {
        return Objects.requireNonNull(held).store();
      }
    };
  }
}
