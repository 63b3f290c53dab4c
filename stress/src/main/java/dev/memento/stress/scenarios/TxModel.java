package dev.memento.stress.scenarios;

import dev.memento.stress.scenarios.TxProgram.Refusal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sequential model of a {@link TxStore}. */
final class TxModel implements TxProgram.Memory {
  private final Map<Place, Long> values;
  private int lastId;

  /** Starts with these values, among which the objects have the ids from 1 up. */
  TxModel(Map<Place, Long> initial) {
    values = new HashMap<>(initial);
    lastId = (int) values.keySet().stream().filter(it -> it.kind() == Place.Kind.OBJECT).count();
  }

  Map<Place, Long> values() {
    return Map.copyOf(values);
  }

  @Nullable Object run(TxProgram program) {
    return program.refuses() ? Refusal.RESULT : program.run(this);
  }

  @Override
  public @Nullable Long read(Place place) {
    return values.get(place);
  }

  @Override
  public void write(Place place, long value) {
    values.put(place, value);
  }

  @Override
  public int allocate(long value) {
    values.put(Place.object(++lastId), value);
    return lastId;
  }

  @Override
  public void free(Place object) {
    values.remove(object);
  }

  @Override
  public List<Long> scan(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(key -> values.getOrDefault(Place.key(key), 0L))
        .toList();
  }

  @Override
  public boolean isFull() {
    return false;
  }
}
