package dev.memento.stress.scenarios;

import dev.memento.collections.OutgrownMap;
import dev.memento.testkit.Coverage;
import dev.memento.testkit.CrashKit;
import dev.memento.testkit.Scenario;
import java.util.HashMap;
import java.util.Map;

/** Moments in the map that random search does not reach. */
public enum MapWindow implements Probe {
  /** More items come than fit into the replacement that was allocated for their segment. */
  REPLACEMENT_OUTGROWN {
    @Override
    public Coverage check() {
      var scenario =
          Scenario.<OutgrownMap, Map<Long, Long>>of(OutgrownMap::new, HashMap::new)
              .setUp(OutgrownMap::widen)
              .worker("updater")
              .operation("put 0", (it, m) -> it.map().put(0L, 10L, m), model -> model.put(0L, 10L))
              .operation("put 1", (it, m) -> it.map().put(1L, 11L, m), model -> model.put(1L, 11L))
              .thread("grower")
              .call("make room", OutgrownMap::makeRoom, model -> true)
              // Not by the updater, which one preemption lets run to its end: the rest would fit.
              .call("remove 0", it -> it.map().remove(0L), model -> model.remove(0L))
              .observe(it -> Map.copyOf(it.map()), Map::copyOf);
      return CrashKit.create().checkExhaustively(1, 0, scenario);
    }
  }
}
