package dev.memento.bench.workload;

import dev.memento.bench.side.LongMap;
import dev.memento.bench.side.Side;

/** Threads insert fresh keys into one map, which starts empty and grows throughout the case. */
public record MapInsert(Side side) implements Recipe {
  @Override
  public Workload open(Site site, int threads) throws Exception {
    Site.Held<LongMap> held = site.open(side.home(), threads, Integer.MAX_VALUE, side::open);
    LongMap map = held.store();
    Tally inserted = new Tally(threads);
    return new Workload() {
      @Override
      public void step(int thread, long number) throws Exception {
        long index = first(thread) + inserted.get(thread);
        map.put(thread, Keys.key(index), index);
        inserted.add(thread, 1);
      }

      @Override
      public void verify() throws Exception {
        for (int thread = 0; thread < threads; thread++) {
          Keys.checkStored(map, first(thread), inserted.get(thread));
        }
      }

      @Override
      public long boxes() {
        return map.boxes();
      }

      @Override
      public void close() throws Exception {
        held.close();
      }
    };
  }

  private static long first(int thread) {
    return (long) thread << 40;
  }
}
