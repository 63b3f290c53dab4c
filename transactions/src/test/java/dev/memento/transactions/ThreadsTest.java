package dev.memento.transactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

class ThreadsTest extends Fixture {
  private static final int ACCOUNTS = 6;

  /** They lock the same accounts in every order, and some bodies swallow what unwinds them. */
  @Test
  void transfersNeitherDeadlockNorShowThemselvesHalfDone() throws Exception {
    TxLongArray accounts = transactions.longArray("accounts", ACCOUNTS);
    TxMap<Integer, Long> copies = transactions.map("copies", Codec.INT, Codec.LONG);
    TxLongArray commits = transactions.longArray("commits", 1);

    inThreads(
        6,
        thread -> {
          SplittableRandom random = new SplittableRandom(thread);
          for (int i = 0; i < 3000; i++) {
            int from = random.nextInt(ACCOUNTS);
            int to = random.nextInt(ACCOUNTS);
            long amount = random.nextLong();
            transactions.run(
                tx -> {
                  try {
                    accounts.set(tx, from, accounts.get(tx, from) - amount);
                    accounts.set(tx, to, accounts.get(tx, to) + amount);
                  } catch (Error swallowed) {
                    if (thread % 2 == 0) {
                      throw new IllegalStateException(swallowed);
                    } else if (thread == 1) {
                      throw new AssertionError(swallowed);
                    }
                    return;
                  }
                  copies.put(tx, from, accounts.get(tx, from));
                  copies.put(tx, to, accounts.get(tx, to));
                  commits.set(tx, 0, commits.get(tx, 0) + 1);
                });
            transactions.run(
                tx ->
                    assertThat(
                            copies.range(tx, null, null).stream()
                                .mapToLong(Map.Entry::getValue)
                                .sum())
                        .isZero());
          }
        });

    assertThat(transactions.<Long, RuntimeException>call(tx -> commits.get(tx, 0)))
        .isEqualTo(6 * 3000);
  }

  @Test
  void aThreadThatDiesInABodyBlocksNobody() throws Exception {
    TxLongArray array = transactions.longArray("array", 1);

    assertThatThrownBy(
            () ->
                inThreads(
                    1,
                    thread ->
                        transactions.run(
                            tx -> {
                              array.set(tx, 0, 100);
                              throw new OutOfMemoryError("the thread dies");
                            })))
        .hasRootCauseMessage("the thread dies");
    transactions.run(tx -> array.set(tx, 0, array.get(tx, 0) + 1));

    assertThat(transactions.<Long, RuntimeException>call(tx -> array.get(tx, 0))).isOne();
  }

  /** Until it is the senior, another thread commits something else after each of its reads. */
  @Test
  void aLongReaderGetsAheadOfEndlessCommits() throws Exception {
    TxLongArray array = transactions.longArray("array", 200);
    TxLongArray other = transactions.longArray("other", 1);
    int[] attempts = {0};
    int[] commits = {0};

    transactions.run(
        tx -> {
          attempts[0]++;
          for (int i = 0; i < array.length(); i++) {
            assertThat(array.get(tx, i)).isZero();
            if (attempts[0] <= 3 && concurrency != Concurrency.LOCKS) { // It may share a stripe.
              inThreads(1, thread -> transactions.run(its -> other.set(its, 0, ++commits[0])));
            }
          }
        });

    assertThat(commits[0]).isLessThan(array.length());
  }

  @Test
  void attemptsBeginInTheOrderOfTheLineAndOthersWait() throws Exception {
    Structure structure = pool.structure("t", pool.collections().get("t"), step -> 0);
    Shared shared = new Shared(concurrency, structure.root());
    Queue<Integer> begun = new ConcurrentLinkedQueue<>();
    List<Thread> threads = new ArrayList<>();
    Control first = structure.step(step -> Control.of(step, shared, new LongIndex()));
    shared.joinLine(first);

    for (int i = 0; i < 4; i++) {
      int number = i;
      Thread thread =
          new Thread(
              () ->
                  structure.step(
                      step -> {
                        Control control = Control.of(step, shared, new LongIndex());
                        control.begin(number < 3);
                        begun.add(number);
                        control.end();
                        return true;
                      }));
      threads.add(thread);
      thread.start();
      while (thread.getState() != Thread.State.TIMED_WAITING && thread.isAlive()) {
        Thread.onSpinWait();
      }
    }
    shared.leaveLine(first);
    for (Thread thread : threads) {
      thread.join();
    }

    assertThat(begun).containsExactly(0, 1, 2, 3);
  }

  @Test
  void aBodyThatCatchesTheFailureToMendTornDataStillCannotReadIt() {
    boolean[] failing = {false};
    Shared[] shared = new Shared[1];
    Transactions set =
        Transactions.open(
            pool,
            "torn",
            concurrency,
            root ->
                shared[0] =
                    new Shared(concurrency, root) {
                      @Override
                      boolean tryLock(long snapshot) {
                        if (failing[0]) {
                          throw new OutOfMemoryError();
                        }
                        return super.tryLock(snapshot);
                      }
                    });
    TxLongArray array = set.longArray("array", 1);
    shared[0].setTorn(true);
    failing[0] = true;

    assertThatThrownBy(
            () ->
                set.run(
                    tx -> {
                      assertThatThrownBy(() -> array.get(tx, 0));
                      array.get(tx, 0);
                    }))
        .isInstanceOf(OutOfMemoryError.class);
  }

  private static void inThreads(int count, IntConsumer program) throws Exception {
    List<FutureTask<Boolean>> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int thread = i;
      tasks.add(new FutureTask<>(() -> program.accept(thread), true));
      new Thread(tasks.get(i)).start();
    }
    for (FutureTask<Boolean> task : tasks) {
      task.get();
    }
  }
}
