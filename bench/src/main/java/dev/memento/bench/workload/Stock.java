package dev.memento.bench.workload;

import dev.memento.bench.side.LongMap;
import dev.memento.bench.side.MapSide;

/** A map that is loaded once for many cases, each of which leaves the same entries in it. */
final class Stock {
  private static final int THREADS = 8;

  record Name(MapSide side, int keys) {}

  final LongMap map;
  final int keys;

  /** The entries below this index are in the map. */
  int loaded;

  private final Site.Held<LongMap> held;
  private long unused;

  Stock(Site site, Name name) throws Exception {
    keys = name.keys;
    unused = keys;
    held = site.open(name.side.home(), THREADS, keys + MapMix.mostUpdates(keys), name.side::open);
    map = held.store();
  }

  void fill() throws Exception {
    for (; loaded < keys; loaded++) {
      map.put(0, Keys.key(loaded), loaded);
    }
  }

  /** Returns the first of so many indexes that have never been in the map. */
  long reserve(int count) {
    unused += count;
    return unused - count;
  }

  void close() throws Exception {
    held.close();
  }
}
