package dev.memento.transactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.error.PoolFullException;
import dev.memento.error.SchemaMismatchException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Transactions at the ends of the pool, the stack and the names. */
class LimitsTest extends Fixture {
  @Test
  void aStepWithASmallResultRemovesInAFullPool() {
    open(Pool.builder(file()).durability(Durability.PROCESS_SAFE).maxSize(4 << 20));
    TxMap<Integer, byte[]> map = transactions.map("map", Codec.INT, Codec.BYTES);
    try (Worker worker = pool.worker("w")) {
      worker.run(0, m -> transactions.run(tx -> {}, m));
      int[] count = {0};
      for (int length : new int[] {100_000, 1000, 0}) {
        assertThatThrownBy(
                () -> {
                  while (true) {
                    transactions.run(tx -> map.put(tx, count[0], new byte[length]));
                    count[0]++;
                  }
                })
            .isInstanceOf(PoolFullException.class);
      }

      Boolean removed = worker.call(1, m -> transactions.call(tx -> map.remove(tx, 0) != null, m));

      assertThat(removed).isTrue();
    }
  }

  @Test
  void aResultReplaysWhetherItIsPackedOrNot() {
    List<Object> results =
        List.of(false, true, 0, -1, Integer.MIN_VALUE, 0L, -(1L << 61), 1L << 61, Long.MIN_VALUE);
    try (Worker worker = pool.worker("w")) {
      for (Object result : results) {
        long id = worker.nextId();
        worker.call(id, m -> transactions.call(tx -> result, m));

        Object replayed = worker.call(id, m -> transactions.call(tx -> (Object) "not run", m));

        assertThat(replayed).isEqualTo(result);
      }
    }
  }

  @Test
  void aLargeValueThatIsFreedMakesRoomForAnotherSet() {
    open(Pool.builder(file()).durability(Durability.PROCESS_SAFE).maxSize(4 << 20));
    byte[] large = new byte[2 << 20];
    TxVariable<byte[]> here = transactions.variable("v", Codec.BYTES);
    Transactions other = Transactions.open(pool, "other", concurrency);
    TxVariable<byte[]> there = other.variable("v", Codec.BYTES);
    transactions.run(tx -> here.set(tx, large));

    transactions.run(tx -> here.set(tx, null));
    other.run(tx -> there.set(tx, large));

    assertThat(other.<byte[], RuntimeException>call(there::get)).hasSameSizeAs(large);
  }

  @Test
  void aBodyThatOverflowsTheStackDoesSoAtTheDoor() {
    TxVariable<String> variable = transactions.variable("v", Codec.STRING);

    assertThatThrownBy(() -> transactions.run(tx -> recurse(tx, variable)))
        .isInstanceOfSatisfying(
            StackOverflowError.class,
            overflow ->
                assertThat(overflow.getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().equals("checkStack")));
    assertThat(transactions.<String, RuntimeException>call(variable::get)).isNull();
  }

  @Test
  void aNameCannotReachIntoAnotherSet() {
    assertThatIllegalArgumentException().isThrownBy(() -> transactions.variable("b/c", Codec.INT));
    assertThatIllegalArgumentException().isThrownBy(() -> transactions.longArray("b/c", 1));
  }

  @Test
  void dataWhoseSchemaWasDroppedIsNotMisread() {
    TxVariable<Long> variable = transactions.variable("v", Codec.LONG);
    transactions.run(tx -> variable.set(tx, 7L));

    pool.drop("t/v");

    assertThatThrownBy(() -> transactions.variable("v", Codec.STRING))
        .isInstanceOf(SchemaMismatchException.class)
        .hasMessageContaining("\"t/v\" has been dropped");
  }

  private static void recurse(Tx tx, TxVariable<String> variable) {
    variable.set(tx, "deeper");
    if (variable.get(tx) != null) {
      recurse(tx, variable);
    }
  }
}
