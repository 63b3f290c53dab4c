package dev.memento.stress.field;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.Detectable;
import dev.memento.Durability;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.testkit.Coverage;
import dev.memento.testkit.CrashKit;
import dev.memento.testkit.Fault;
import dev.memento.testkit.Scenario;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Takes an item, counts it in a map and forwards it. */
class PipelineTest {
  private record Pipeline(
      PersistentQueue<String> inbox,
      PersistentMap<String, Long> counts,
      PersistentQueue<String> outbox) {
    Pipeline(Pool pool) {
      this(
          PersistentQueue.open(pool, "inbox", Codec.STRING),
          PersistentMap.open(pool, "counts", Codec.STRING, Codec.LONG),
          PersistentQueue.open(pool, "outbox", Codec.STRING));
    }

    @Detectable
    boolean forward(Memento m) {
      String item = inbox.poll(m.at("take"));
      counts.merge(item, 1L, Long::sum, m.at("count"));
      return outbox.offer(item, m.at("forward"));
    }

    List<Object> contents() {
      return List.of(List.copyOf(inbox), Map.copyOf(counts), List.copyOf(outbox));
    }
  }

  @Test
  void eachItemIsCountedAndForwardedOnceWithAKillAtAnyAccess() {
    Coverage coverage = CrashKit.create().faults(Fault.KILL).checkExhaustively(0, 1, alone());
    assertThat(coverage.runsWith(Fault.KILL)).isGreaterThan(100);
  }

  @ParameterizedTest
  @EnumSource(names = {"POWER_SAFE", "BUFFERED"})
  void andBesideARivalWithPowerCutsOnADisk(Durability durability) {
    Scenario<Pipeline, Void> rivals = alone().worker("b").operation("forward", Pipeline::forward);
    Coverage coverage = CrashKit.create().onDisk(durability).runs(40).check(rivals);
    assertThat(coverage.runsWith(Fault.POWER_CUT)).isPositive();
  }

  private static Scenario<Pipeline, Void> alone() {
    return Scenario.of(Pipeline::new)
        .setUp(
            pipeline -> {
              pipeline.inbox.addAll(List.of("x", "x", "y"));
              pipeline.counts.put("x", 10L);
            })
        .observe(Pipeline::contents)
        .worker("a")
        .operation("forward", Pipeline::forward);
  }
}
