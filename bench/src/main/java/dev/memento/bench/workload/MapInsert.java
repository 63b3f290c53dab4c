package dev.memento.bench.workload;

import dev.memento.bench.side.LongMap;
import dev.memento.bench.side.MapSide;
import java.nio.file.Path;
import java.util.Collection;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.ThreadParams;

/** Threads insert fresh keys into one map, which starts empty and grows throughout a fork. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public class MapInsert extends SharedStore {
  @Param public MapSide side;

  private LongMap map;

  /** A client. JMH finds the state that it joins by the exact type. */
  @State(Scope.Thread)
  public static class Inserter extends Client {
    @Setup
    public void setUp(MapInsert shared, ThreadParams params) {
      join(shared, params);
    }
  }

  @Override
  void open(Path folder, int threads) throws Exception {
    map = side.open(folder, threads);
  }

  @Benchmark
  public void insert(Inserter own) throws Exception {
    long index = own.next++;
    map.put(own.thread, Keys.key(index), index);
  }

  @Override
  void checkAndClose(Collection<Client> all) throws Exception {
    for (Client each : all) {
      Keys.checkStored(map, each.first, each.next - each.first);
    }
    map.close();
  }
}
