package dev.memento.transactions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Commits whose log is in the root, among those whose log is linked. */
class InlineCommitTest extends Fixture {
  @Test
  void anOldLinkedLogIsNotAppliedAgainWhenItsNumberComesRound() throws IOException {
    TxLongArray array = transactions.longArray("array", 10);
    transactions.run(tx -> IntStream.range(0, 10).forEach(i -> array.set(tx, i, -1)));
    transactions.run(tx -> array.set(tx, 0, 7));

    for (int later = 2; later <= Mark.NUMBERS; later++) {
      long count = later;
      transactions.run(tx -> array.set(tx, 1, count));

      if (later >= Mark.NUMBERS - 1) {
        assertThat(afterAKill("array", 10)).startsWith(7, count, -1);
      }
    }
  }

  @Test
  void anOldInlineLogIsNotEither() throws IOException {
    TxLongArray array = transactions.longArray("array", 10);
    transactions.run(tx -> array.set(tx, 0, -1));

    for (int later = 1; later <= Mark.NUMBERS; later++) {
      long count = later;
      transactions.run(tx -> IntStream.range(0, 10).forEach(i -> array.set(tx, i, count)));

      if (later >= Mark.NUMBERS - 1) {
        assertThat(afterAKill("array", 10)).containsOnly(count);
      }
    }
  }

  @Test
  void anElementIsFoundInAnyPartOfAnyArray() throws IOException {
    int length = 2 * TxLongArray.PART + 1;
    TxLongArray first = transactions.longArray("first", length);
    transactions.variable("between", Codec.LONG);
    TxLongArray second = transactions.longArray("second", length);

    transactions.run(
        tx -> {
          first.set(tx, length - 1, 1);
          second.set(tx, 0, Long.MAX_VALUE);
          second.set(tx, 0, 2);
        });

    assertThat(afterAKill("first", length)).startsWith(0).endsWith(1);
    assertThat(afterAKill("second", length)).startsWith(2).endsWith(0);
  }

  /** On its way back, the body tries the array at each depth, and so overflows at each call. */
  @Test
  void aStackOverflowInAnArrayLeavesAllOrNothing() throws Exception {
    FutureTask<Void> task = new FutureTask<>(this::overflowInAnArray);
    new Thread(null, task, "shallow", 180 << 10).start(); // Each overflow walks the whole stack.
    task.get();
  }

  private Void overflowInAnArray() throws IOException {
    TxLongArray array = transactions.longArray("array", 2);
    for (long value : new long[] {1, Long.MAX_VALUE, 2}) {
      try {
        transactions.run(tx -> overflow(() -> array.get(tx, 1)));
        transactions.run(tx -> overflow(() -> array.set(tx, 0, value)));
      } catch (IllegalStateException halfway) {
        assertThat(halfway).hasMessageContaining("failed halfway");
      }
      long seen = transactions.call(tx -> array.get(tx, 0));
      assertThat(afterAKill("array", 2)).startsWith(seen);

      transactions.run(tx -> IntStream.range(0, 2).forEach(i -> array.set(tx, i, value)));
      assertThat(afterAKill("array", 2)).containsOnly(value);
    }
    return null;
  }

  @SuppressWarnings("InfiniteRecursion")
  private static void overflow(Runnable access) {
    try {
      overflow(access);
    } catch (StackOverflowError deeper) {
      access.run();
    }
  }

  private long[] afterAKill(String name, int length) throws IOException {
    Path copy = Files.copy(file(), folder.resolve("copy.pool"));
    try (Pool other = Pool.builder(copy).durability(Durability.PROCESS_SAFE).open()) {
      Transactions set = Transactions.open(other, "t", concurrency);
      TxLongArray array = set.longArray(name, length);
      return set.call(tx -> IntStream.range(0, length).mapToLong(i -> array.get(tx, i)).toArray());
    } finally {
      Files.delete(copy);
    }
  }
}
