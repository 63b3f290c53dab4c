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
import java.util.concurrent.atomic.AtomicInteger;

/** Ways to learn of a commit on persistent memory while it still waits for its second fence. */
public enum ProvisionalWindow implements Probe {
  /** A size, which reads no cell and so helps no claim, counts an insert that is then lost. */
  SIZE_BEFORE_THE_FENCE {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(POWER_CUT)
          .checkExhaustively(0, 1, ProvisionalWindow::putAndCount);
    }
  },

  /** A thread dies as its operation ends, and its successor is told that it is over. */
  DEATH_BEFORE_THE_FENCE {
    @Override
    public boolean isLong() {
      return true;
    }

    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(THREAD_CRASH, POWER_CUT)
          .checkExhaustively(0, 2, DiskWindow.addAndAsk());
    }
  };

  @SuppressWarnings("memento") // The body tells the outside what any other thread could see.
  private static Scenario<?, ?> putAndCount() {
    AtomicInteger counted = new AtomicInteger();
    return Scenario.<PersistentMap<Long, Long>, Map<Long, Long>>of(
            pool -> PersistentMap.open(pool, "m", Codec.LONG, Codec.LONG), HashMap::new)
        .setUp(Map::clear)
        .observe(map -> map.size() >= counted.get(), model -> true)
        .abandoningWorker("writer")
        .operation(
            "put",
            (map, m) -> {
              map.put(1L, 1L, m);
              counted.set(map.size());
              return true;
            },
            model -> true);
  }
}
