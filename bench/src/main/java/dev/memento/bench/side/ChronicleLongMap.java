package dev.memento.bench.side;

import java.io.IOException;
import net.openhft.chronicle.map.ChronicleMap;

/** A persisted Chronicle Map of the right size. Its reasons are in docs/benchmarks.md. */
final class ChronicleLongMap implements LongMap {
  private final ChronicleMap<Long, Long> map;

  ChronicleLongMap(Room room) throws IOException {
    Peers.checkChronicleIsOffline();
    map =
        ChronicleMap.of(Long.class, Long.class)
            .entries(room.entries())
            .putReturnsNull(true)
            .removeReturnsNull(true)
            .createPersistedTo(room.dir().resolve("map.dat").toFile());
  }

  @Override
  public void put(int thread, long key, long value) {
    map.put(key, value);
  }

  @Override
  public void remove(int thread, long key) {
    map.remove(key);
  }

  @Override
  public long get(int thread, long key) {
    Long value = map.get(key);
    return value == null ? NONE : value;
  }

  @Override
  public void close() {
    map.close();
  }
}
