package dev.memento.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.error.MementoException;
import dev.memento.error.PoolFullException;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Requests at their limits, and when no worker can be had. */
class ShortageTest extends Fixture {
  @Test
  void atTheLimitOfUnfinishedRequestsOnlyNewOnesAreRefused() {
    IOException failure = new IOException("no line");
    Procedure<Long, Long> fail =
        procedures.define(
            "fail",
            Codec.LONG,
            Codec.LONG,
            (any, m) -> {
              throw failure;
            });
    move.call("old", 5L);
    Request last = null;
    for (int i = 0; i < 65_536; i++) {
      try {
        fail.call(1L);
      } catch (RequestFailedException stranded) {
        last = stranded.request();
      }
    }

    assertThatThrownBy(() -> move.call("new", 1L))
        .isExactlyInstanceOf(MementoException.class)
        .hasMessageContaining("limit of 65536 unfinished requests");
    assertThat(move.call("old", 5L)).isEqualTo(5);
    last.abandon();
    assertThat(move.call("new", 1L)).isEqualTo(6);
  }

  @Test
  void aRequestAndItsResultTakeUnderOneGibTogether() {
    byte[] half = new byte[1 << 29];
    Docket docket = Docket.open("echo", "key", half).finished(half);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Docket.CODEC.encode(docket))
        .withMessageContaining("under 1 GiB together");
  }

  @Test
  void requestsThatStrandInAFullPoolLeaveItsReserveAlone() {
    settings = it -> it.durability(Durability.PROCESS_SAFE).maxSize(3 << 19);
    startOver();
    var ballast = PersistentQueue.open(pool, "ballast", Codec.BYTES);
    var swell = procedures.define("swell", Codec.INT, Codec.BYTES, (size, m) -> new byte[size]);
    move.call("old", 5L);
    assertThatThrownBy(
            () -> {
              while (ballast.add(new byte[30_000])) {}
            })
        .isInstanceOf(PoolFullException.class);

    failureOf(() -> swell.call("first", 50_000));
    for (int i = 0; i < 100; i++) {
      String key = "k" + i;
      assertThatThrownBy(() -> swell.call(key, 50_000)).isInstanceOf(PoolFullException.class);
    }
    assertThat(move.call("old", 5L)).isEqualTo(5);
    assertThat(pool.stats().workers()).isEqualTo(1);

    ballast.clear();
    assertThat(swell.call("k0", 50_000)).hasSize(50_000);
  }

  @Test
  void aLaneWithoutAWorkerIsNotTakenForAnIdleOne() {
    Lanes lanes = new Lanes(pool, pool.structure("other", Root.KIND, Root::create));
    Lane good = lanes.takeNew();
    Lane bad = lanes.takeNew();
    assertThat(good.worker().hasUnfinished()).isFalse();
    lanes.giveBack(good);
    lanes.giveBack(bad);

    assertThat(lanes.takeIdle()).isSameAs(good);
    assertThat(lanes.takeIdle()).isNull();
    assertThat(lanes.takeNew()).isSameAs(bad);
  }
}
