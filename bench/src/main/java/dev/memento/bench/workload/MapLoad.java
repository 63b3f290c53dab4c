package dev.memento.bench.workload;

import dev.memento.bench.side.LongMap;
import dev.memento.bench.side.MapSide;

/** The loading of the map that later {@link MapMix} cases share. It has one sample, of each key. */
public record MapLoad(MapSide side, int keys) implements Recipe {
  @Override
  public Workload open(Site site, int threads) throws Exception {
    Stock stock = site.stock(side, keys);
    LongMap map = stock.map;
    return new Workload() {
      @Override
      public void prepare(int steps) {
        if (stock.loaded != 0 || steps != stock.keys) {
          throw new IllegalStateException("a load must come first, and be whole");
        }
      }

      @Override
      public void step(int thread, long number) throws Exception {
        map.put(thread, Keys.key(number), number);
      }

      @Override
      public void verify() throws Exception {
        Keys.checkStored(map, 0, stock.keys);
        stock.loaded = stock.keys;
      }

      @Override
      public long boxes() {
        return map.boxes();
      }

      @Override
      public void close() {}
    };
  }
}
