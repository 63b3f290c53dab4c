package dev.memento.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.codec.Codec;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.RepeatedTest;

/** Takers that meet at a combining queue, through handles with different codecs. */
class CombiningCodecsTest extends PoolFixture {
  private final CompletableFuture<Void> gate = new CompletableFuture<>();
  private PersistentQueue<Long> slow;
  private PersistentQueue<Long> refusing;

  @Override
  void openCollections() {
    slow = open(gate::join);
    refusing =
        open(
            () -> {
              throw new IllegalArgumentException("unknown constant");
            });
  }

  /** Repeated, since either waiter may be the next combiner. */
  @RepeatedTest(8)
  void noElementIsRemovedForATakerThatCannotDecodeIt() throws Exception {
    slow.addAll(List.of(1L, 2L, 3L));
    FutureTask<Long> combiner = pollUntilBlocked(slow);
    FutureTask<Long> next = pollUntilBlocked(slow);
    FutureTask<Long> refused = pollUntilBlocked(refusing);
    gate.complete(null);

    assertThat(List.of(combiner.get(), next.get())).containsExactly(1L, 2L);
    assertThatThrownBy(refused::get).hasRootCauseMessage("unknown constant");
    assertThat(slow).containsExactly(3L);
  }

  private static FutureTask<Long> pollUntilBlocked(PersistentQueue<Long> queue) {
    FutureTask<Long> result = new FutureTask<>(queue::poll);
    Thread thread = new Thread(result);
    thread.setDaemon(true);
    thread.start();
    while (!thread.getState().name().endsWith("WAITING")) {
      assertThat(result).isNotDone();
      LockSupport.parkNanos(100_000);
    }
    return result;
  }

  private PersistentQueue<Long> open(Runnable beforeDecoding) {
    Codec<Long> codec =
        new Codec<>() {
          @Override
          public byte[] encode(Long value) {
            return LONG.encode(value);
          }

          @Override
          public Long decode(byte[] bytes) {
            beforeDecoding.run();
            return LONG.decode(bytes);
          }

          @Override
          public String schema() {
            return "number";
          }
        };
    return PersistentQueue.open(pool, "queue", codec, QueueAlgorithm.COMBINING);
  }
}
