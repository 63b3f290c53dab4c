package dev.memento.bench.side;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import dev.memento.transactions.Tx;
import dev.memento.transactions.TxLongArray;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What each kind of transaction costs on persistent memory. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
@SuppressWarnings("memento")
class TransactionFencesTest {
  private final FenceCounter counter = new FenceCounter();

  @ParameterizedTest
  @EnumSource
  void aCommitCostsWhatTheManualSays(Concurrency concurrency, @TempDir Path folder) {
    try (Pool pool = counter.open(folder.resolve("test.pool"));
        Worker worker = pool.worker("w")) {
      Transactions set = Transactions.open(pool, "t", concurrency);
      TxLongArray array = set.longArray("array", 300);
      var map = set.map("map", Codec.INT, Codec.INT);

      assertFences(0, () -> set.run(tx -> array.get(tx, 0)));
      assertFences(1, () -> set.run(tx -> fill(tx, array, 6)));
      assertFences(2, () -> set.run(tx -> fill(tx, array, 7)));
      assertFences(2, () -> set.run(tx -> array.set(tx, 0, Long.MAX_VALUE)));
      assertFences(2, () -> set.run(tx -> map.put(tx, 1, 1)));
      assertFences(3, () -> worker.run(worker.nextId(), m -> set.run(tx -> fill(tx, array, 1), m)));
      assertFences(4, () -> set.run(tx -> fill(tx, array, 257)));
    }
  }

  private static void fill(Tx tx, TxLongArray array, int count) {
    IntStream.range(0, count).forEach(i -> array.set(tx, i, i));
  }

  private void assertFences(int each, Runnable call) {
    call.run();
    long before = counter.count();
    for (int i = 0; i < 10; i++) {
      call.run();
    }
    assertThat(counter.count() - before).isEqualTo(10L * each);
  }
}
