package dev.memento.stress.scenarios;

import static dev.memento.testkit.Fault.POWER_CUT;
import static dev.memento.testkit.Fault.THREAD_CRASH;

import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.testkit.Coverage;
import dev.memento.testkit.CrashKit;
import dev.memento.testkit.Scenario;
import java.util.HashMap;
import java.util.Map;

/** Ways to learn of a commit on persistent memory while it still waits for its second fence. */
public enum ProvisionalWindow implements Probe {
  /** A size, which reads no cell and so helps no claim, counts an insert that is then lost. */
  SIZE_BEFORE_THE_FENCE {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(POWER_CUT)
          .runs(2000)
          .check(
              Scenario.<PersistentMap<Long, Long>, Map<Long, Long>>of(
                      pool -> PersistentMap.open(pool, "m", Codec.LONG, Codec.LONG), HashMap::new)
                  .setUp(Map::clear)
                  .observe(Map::size, Map::size)
                  .abandoningWorker("writer")
                  .operation("put", (map, m) -> map.put(1L, 1L, m), model -> model.put(1L, 1L))
                  .thread("reader")
                  .call("size", Map::size, Map::size));
    }
  },

  /** A thread dies as its operation ends, and its successor is told that it is over. */
  DEATH_BEFORE_THE_FENCE {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(THREAD_CRASH, POWER_CUT)
          .runs(2000)
          .check(DiskWindow.addAndAsk());
    }
  }
}
