package dev.memento.bench.workload;

import dev.memento.bench.side.FenceCounter;
import dev.memento.bench.side.Home;
import dev.memento.bench.side.MapSide;
import dev.memento.bench.side.Room;
import dev.memento.bench.side.Scratch;
import dev.memento.bench.side.Store;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the cases of one JVM keep their stores. */
public final class Site {
  /** The most keys or words that are loaded for counting fences, which is slow. */
  public static final int MOST_COUNTED = 50_000;

  private final Path disk;
  private final Path memory;
  private final @Nullable FenceCounter fences;
  private final Map<Stock.Name, Stock> stocks = new HashMap<>();

  /** Opens a store in a room. */
  interface Opener<S extends Store> {
    S open(Room room) throws Exception;
  }

  /** A store, and its folder. */
  record Held<S extends Store>(S store, Scratch folder) {
    void close() throws Exception {
      try (folder) {
        store.close();
      }
    }
  }

  /** Takes a folder for each {@link Home}, and a counter if fences are wanted rather than times. */
  public Site(Path disk, Path memory, @Nullable FenceCounter fences) {
    this.disk = disk;
    this.memory = memory;
    this.fences = fences;
  }

  /** Opens a store in a new folder. */
  <S extends Store> Held<S> open(Home home, int threads, int entries, Opener<S> opener)
      throws Exception {
    Scratch folder = new Scratch(home == Home.DISK ? disk : memory);
    try {
      return new Held<>(opener.open(new Room(folder.path(), threads, entries, fences)), folder);
    } catch (Exception failure) {
      try (folder) {
        throw failure;
      }
    }
  }

  /** Returns how many keys or words to load, of so many that were asked for. */
  int size(int wanted) {
    return fences == null ? wanted : Math.min(wanted, MOST_COUNTED);
  }

  /** Returns the map that all cases with this side and size share. */
  Stock stock(MapSide side, int keys) throws Exception {
    Stock.Name name = new Stock.Name(side, size(keys));
    Stock stock = stocks.get(name);
    if (stock == null) {
      stock = new Stock(this, name);
      stocks.put(name, stock);
    }
    return stock;
  }

  /** Closes the shared maps and deletes their files. Later cases load them anew. */
  public void clear() throws Exception {
    List<Stock> all = List.copyOf(stocks.values());
    stocks.clear();
    for (Stock stock : all) {
      stock.close();
    }
  }
}
