package dev.memento.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.FenceCounter;
import java.time.Duration;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;

/** The fences and syncs of a call whose body has two updates. */
class CostTest extends Fixture {
  private static final int BODY = 2 * 2;
  private static final int CALLS = 200;

  @Test
  void aKeyCostsTwoFencesOnTopOfTheTwoThatEachRequestDoes() {
    LongSupplier fences = countFences();

    assertEachCosts(2 + BODY, fences, i -> move.call(1L));
    assertEachCosts(4 + BODY, fences, i -> move.call("k" + i, 1L));
    assertEachCosts(1, fences, i -> move.call("k" + i, 1L));
  }

  @Test
  void expiryCostsNoFence() {
    opening = it -> Procedures.open(it, "bank", Duration.ofNanos(1));

    assertEachCosts(4 + BODY, countFences(), i -> move.call("k" + i, 1L));
  }

  @Test
  void countingKeysCostsOneMore() {
    opening = it -> Procedures.open(it, "bank", 30);

    assertEachCosts(5 + BODY, countFences(), i -> move.call("k" + i, 1L));
  }

  @Test
  void eachCallIsOneSyncOnADisk() {
    settings = defaults -> defaults;
    opening = it -> Procedures.open(it, "bank", 1000);
    startOver();
    move.call("first", 1L);
    LongSupplier syncs = () -> pool.stats().syncs();

    for (int i = 0; i < 10; i++) {
      String key = "k" + i;
      assertThat(cost(syncs, () -> move.call(1L))).isEqualTo(1);
      assertThat(cost(syncs, () -> move.call(key, 1L))).isEqualTo(1);
      assertThat(cost(syncs, () -> move.call(key, 1L))).isEqualTo(1);
    }
  }

  private LongSupplier countFences() {
    pool.close();
    FenceCounter counter = FenceCounter.open(folder.resolve("counted.pool"));
    pool = counter.pool();
    openProcedures();
    move.call("first", 1L);
    return counter.fences()::get;
  }

  private static void assertEachCosts(long expected, LongSupplier meter, LongConsumer call) {
    for (int i = 0; i < CALLS; i++) {
      long index = i;
      assertThat(cost(meter, () -> call.accept(index))).as("call %d", i).isEqualTo(expected);
    }
  }

  private static long cost(LongSupplier meter, Runnable call) {
    long before = meter.getAsLong();
    call.run();
    return meter.getAsLong() - before;
  }
}
