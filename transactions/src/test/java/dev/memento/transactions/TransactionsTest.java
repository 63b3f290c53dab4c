package dev.memento.transactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.error.ReplayDivergedException;
import dev.memento.error.SchemaMismatchException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class TransactionsTest extends Fixture {
  record Point(int x, int y) {}

  record Point3(int x, int y, int z) {}

  @Test
  void allKindsOfDataOutliveThePool() {
    long[] numbers = {0, -1, Long.MIN_VALUE, Long.MAX_VALUE, 1L << 42};
    TxLongArray array = transactions.longArray("array", 10_000);
    TxVariable<Point> variable = transactions.variable("variable", Codec.record(Point.class));
    TxObjects<String> objects = transactions.objects("objects", Codec.STRING);
    transactions.run(
        tx -> {
          for (int i = 0; i < numbers.length; i++) {
            array.set(tx, 4093 + i, numbers[i]);
          }
          assertThat(variable.get(tx)).isNull();
          variable.set(tx, new Point(1, 2));
          array.set(tx, 0, objects.allocate(tx, "object"));
        });

    open();

    TxLongArray again = transactions.longArray("array", 10_000);
    TxVariable<Point3> evolved = transactions.variable("variable", Codec.record(Point3.class));
    TxObjects<String> same = transactions.objects("objects", Codec.STRING);
    transactions.run(
        tx -> {
          for (int i = 0; i < numbers.length; i++) {
            assertThat(again.get(tx, 4093 + i)).isEqualTo(numbers[i]);
          }
          assertThat(again.get(tx, 9_999)).isZero();
          assertThat(evolved.get(tx)).isEqualTo(new Point3(1, 2, 0));
          assertThat(same.get(tx, again.get(tx, 0))).isEqualTo("object");
        });
  }

  @Test
  void aBodyThatThrowsHasNoEffectAndLeaksNothing() {
    TxLongArray array = transactions.longArray("array", 1);
    TxObjects<byte[]> objects = transactions.objects("objects", Codec.BYTES);
    IOException refusal = new IOException("refused");
    long before = pool.stats().usedBytes();

    for (int i = 0; i < 1000; i++) {
      assertThatThrownBy(
              () ->
                  transactions.run(
                      tx -> {
                        array.set(tx, 0, objects.allocate(tx, new byte[10_000]));
                        assertThat(array.get(tx, 0)).isOne();
                        throw refusal;
                      }))
          .isSameAs(refusal);
    }

    assertThat(transactions.<Long, RuntimeException>call(tx -> array.get(tx, 0))).isZero();
    assertThat(pool.stats().usedBytes() - before).isLessThan(500_000);
  }

  @Test
  void aFreedObjectIsGoneForGood() {
    TxObjects<String> objects = transactions.objects("objects", Codec.STRING);
    long id = transactions.call(tx -> objects.allocate(tx, "first"));
    transactions.run(tx -> objects.set(tx, id, "second"));
    transactions.run(
        tx -> {
          assertThat(objects.get(tx, id)).isEqualTo("second");
          objects.free(tx, id);
        });

    transactions.run(
        tx -> {
          assertThat(objects.allocate(tx, "third")).isNotEqualTo(id);
          assertThat(objects.exists(tx, id)).isFalse();
          assertThatThrownBy(() -> objects.get(tx, id)).isInstanceOf(NoSuchElementException.class);
          assertThatThrownBy(() -> objects.set(tx, id, "x")).hasMessageContaining("freed");
          assertThatThrownBy(() -> objects.free(tx, id)).hasMessageContaining("freed");
        });
  }

  @Test
  void aStepCommitsOnceAndReplaysItsResult() {
    List<Object> results = Arrays.asList(null, true, false, 7, 8L, "nine", new byte[] {10});
    for (int id = 0; id < results.size(); id++) {
      Object result = results.get(id);
      for (int run = 0; run < 2; run++) {
        TxLongArray commits = transactions.longArray("commits", 1);
        Object[] returned =
            pool.worker("w")
                .call(
                    id,
                    m ->
                        new Object[] {
                          transactions.call(tx -> result, m.at("read")),
                          transactions.call(
                              tx -> {
                                commits.set(tx, 0, commits.get(tx, 0) + 1);
                                return result;
                              },
                              m.at("write"))
                        });
        assertThat(returned).isEqualTo(new Object[] {result, result});
        assertThat(transactions.<Long, RuntimeException>call(tx -> commits.get(tx, 0)))
            .isEqualTo(id + 1);
        open();
      }
    }
  }

  @Test
  void anotherResultNeedsACodecAndAReplayTheSameOne() {
    TxLongArray array = transactions.longArray("array", 1);
    Transactions.Call<Point, RuntimeException> body =
        tx -> {
          array.set(tx, 0, array.get(tx, 0) + 1);
          return new Point((int) array.get(tx, 0), 0);
        };
    Worker worker = pool.worker("w");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> worker.call(0, m -> transactions.call(body, m)))
        .withMessageContaining("needs a codec");
    for (int run = 0; run < 2; run++) {
      Point point = worker.call(0, m -> transactions.call(Codec.record(Point.class), body, m));
      assertThat(point).isEqualTo(new Point(1, 0));
    }
    assertThatThrownBy(() -> worker.call(0, m -> transactions.call(Codec.LONG, tx -> 1L, m)))
        .isInstanceOf(ReplayDivergedException.class);
  }

  @Test
  void onADiskACommitWaitsForOneSync() {
    open(Pool.builder(file()));
    TxLongArray array = transactions.longArray("array", 1000);
    Worker worker = pool.worker("w");
    Transactions.Run<RuntimeException> body =
        tx -> {
          for (int i = 0; i < 1000; i += 100) {
            array.set(tx, i, array.get(tx, i) + 1);
          }
        };
    worker.run(0, m -> transactions.run(body, m));
    long before = pool.stats().syncs();

    for (int i = 0; i < 10; i++) {
      transactions.run(body);
      worker.run(worker.nextId(), m -> transactions.run(body, m));
      transactions.run(tx -> array.get(tx, 0));
    }

    assertThat(pool.stats().syncs() - before).isEqualTo(20);
  }

  @Test
  void aBufferedCommitWaitsForNoSync() {
    open(Pool.builder(file()).durability(Durability.BUFFERED).syncInterval(Duration.ofDays(1)));
    TxLongArray array = transactions.longArray("array", 1);
    pool.sync();
    long before = pool.stats().syncs();

    for (int i = 0; i < 100; i++) {
      transactions.run(tx -> array.set(tx, 0, array.get(tx, 0) + 1));
    }

    // The background thread may still begin the one write that starts its day.
    assertThat(pool.stats().syncs() - before).isLessThanOrEqualTo(1);
  }

  @Test
  void aBackupThatABodyIsInTheMiddleOfHasNoneOfIt() {
    TxLongArray array = transactions.longArray("array", 2);
    Path copy = folder.resolve("copy.pool");
    transactions.run(tx -> array.set(tx, 0, 5));
    transactions.run(
        tx -> {
          array.set(tx, 0, 0);
          CompletableFuture.runAsync(() -> pool.backup(copy)).join();
          array.set(tx, 1, 5);
        });

    open(Pool.builder(copy));
    TxLongArray copied = transactions.longArray("array", 2);
    List<Long> found = transactions.call(tx -> List.of(copied.get(tx, 0), copied.get(tx, 1)));
    assertThat(found).containsExactly(5L, 0L);
  }

  @Test
  void misuseIsRefused() {
    TxLongArray array = transactions.longArray("array", 2);
    transactions.variable("variable", Codec.LONG);
    Transactions other = Transactions.open(pool, "other", concurrency);
    Tx stale = transactions.call(tx -> tx);
    Concurrency another = concurrency == Concurrency.TML ? Concurrency.LOCKS : Concurrency.TML;

    assertThatIllegalStateException().isThrownBy(() -> array.get(stale, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> other.run(tx -> array.get(tx, 0)));
    assertThatIllegalStateException()
        .isThrownBy(() -> transactions.run(tx -> transactions.run(inner -> {})))
        .withMessageContaining("nest");
    assertThatIllegalStateException().isThrownBy(() -> Transactions.open(pool, "t", another));
    assertThatIllegalArgumentException().isThrownBy(() -> transactions.longArray("negative", -1));
    assertThatIllegalArgumentException().isThrownBy(() -> transactions.longArray("", 1));
    assertThatThrownBy(() -> transactions.run(tx -> array.set(tx, 2, 0)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    for (Runnable mismatch :
        List.<Runnable>of(
            () -> transactions.longArray("array", 3),
            () -> transactions.variable("array", Codec.LONG),
            () -> transactions.variable("variable", Codec.STRING))) {
      assertThatThrownBy(mismatch::run).isInstanceOf(SchemaMismatchException.class);
    }
  }

  @Test
  void aTransactionMayChangeAMillionWordsAndNoMore() {
    TxLongArray array = transactions.longArray("array", LinkedLog.MAX_ENTRIES + 1);

    assertThatIllegalStateException()
        .isThrownBy(() -> fill(array, LinkedLog.MAX_ENTRIES + 1))
        .withMessageContaining("at most 1000000");
    fill(array, LinkedLog.MAX_ENTRIES);

    long last = transactions.call(tx -> array.get(tx, LinkedLog.MAX_ENTRIES - 1));
    assertThat(last).isOne();
  }

  private void fill(TxLongArray array, int count) {
    transactions.run(
        tx -> {
          for (int i = 0; i < count; i++) {
            array.set(tx, i, array.get(tx, i) + 1);
          }
        });
  }
}
