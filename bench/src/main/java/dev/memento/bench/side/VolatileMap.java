package dev.memento.bench.side;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A {@link ConcurrentHashMap}, which survives nothing. Like ours, it starts small. */
final class VolatileMap implements LongMap {
  private final Map<Long, Long> map = new ConcurrentHashMap<>();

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
  public void close() {}
}
