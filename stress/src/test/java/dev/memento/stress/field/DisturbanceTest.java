package dev.memento.stress.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.stress.harness.Crew;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** What one thread does to the others: closing the pool under them, or interrupting them. */
class DisturbanceTest extends ModeFixture {
  private static final int SMALL = 100;
  private static final int LARGE = 100_000;

  private final Crew crew = new Crew();

  @Test
  void closingTwiceUnderAllKindsOfCallEndsEachAndKeepsWhatReturned() throws InterruptedException {
    CountDownLatch busy = new CountDownLatch(bags.size());
    List<AtomicInteger> added = new ArrayList<>();
    for (Bag bag : bags) {
      AtomicInteger count = new AtomicInteger();
      added.add(count);
      untilClosed(
          () -> {
            bag.add(Bag.item(count.get(), SMALL));
            if (count.incrementAndGet() == 20) {
              busy.countDown();
            }
          });
    }
    untilClosed(
        () -> bags.forEach(bag -> bag.elements().forEach(item -> assertThat(item).hasSize(SMALL))));
    PersistentQueue<Long> empty = PersistentQueue.open(pool, "empty", Codec.LONG);
    Worker taker = pool.worker("taker");
    untilClosed(empty::take);
    untilClosed(() -> taker.run(0, empty::take));
    untilClosed(pool::sync);
    busy.await();

    crew.start("closer", pool::close);
    pool.close();
    crew.await();

    for (Bag bag : bags) {
      assertThatIllegalStateException().isThrownBy(bag::size);
      assertThatIllegalStateException().isThrownBy(() -> bag.remove(Bag.item(0, SMALL)));
      assertThatIllegalStateException().isThrownBy(() -> bag.elements().iterator().next());
    }
    reopen();
    for (int i = 0; i < bags.size(); i++) {
      bags.get(i).drain(added.get(i).get(), SMALL);
    }
  }

  @Test
  void interruptsWhileAddingGrowingSyncingOrBlockedAreKeptOrThrown() throws InterruptedException {
    int count = 8;
    long length = pool.stats().fileBytes();
    List<Thread> victims = new CopyOnWriteArrayList<>();
    for (Bag bag : bags) {
      crew.start(
          "adder",
          () -> {
            victims.add(Thread.currentThread());
            Worker worker = pool.worker(bag.name());
            for (int number = 0; number < count; number += 2) {
              byte[] second = Bag.item(number + 1, LARGE);
              bag.add(Bag.item(number, LARGE));
              worker.run(number, m -> bag.add(second, m));
            }
            pool.sync();
          });
    }
    PersistentQueue<Long> empty = PersistentQueue.open(pool, "empty", Codec.LONG);
    crew.start(
        "taker",
        () -> {
          victims.add(Thread.currentThread());
          assertThatThrownBy(empty::take).isInstanceOf(InterruptedException.class);
        });
    CompletableFuture<Void> calm = new CompletableFuture<>();
    new Thread(() -> interruptUntil(calm, victims)).start();
    try {
      for (int i = 0; i < count; i++) { // Once, and then left alone, so that a loss would show.
        Thread.currentThread().interrupt();
        PersistentQueue.open(pool, "own", Codec.BYTES).put(new byte[4 * LARGE]);
        pool.sync();
        assertThat(Thread.interrupted()).isTrue();
      }
      crew.await();
    } finally {
      calm.complete(null);
    }

    assertThat(pool.stats().fileBytes()).isGreaterThan(length);
    reopen();
    bags.forEach(bag -> bag.drain(count, LARGE));
  }

  private void untilClosed(Crew.Job call) {
    crew.start(
        "user",
        () ->
            assertThatIllegalStateException()
                .isThrownBy(
                    () -> {
                      while (true) {
                        call.run();
                      }
                    })
                .withMessage(file + " is closed"));
  }

  private static void interruptUntil(CompletableFuture<Void> calm, List<Thread> victims) {
    while (!calm.isDone()) {
      victims.forEach(Thread::interrupt);
      LockSupport.parkNanos(100_000);
    }
  }
}
