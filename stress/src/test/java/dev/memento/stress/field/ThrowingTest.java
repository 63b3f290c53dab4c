package dev.memento.stress.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Memento;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.error.ReplayDivergedException;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** Whatever is thrown through a call leaves the pool whole, and usable by all. */
@SuppressWarnings("memento") // It breaks the typing rules, to try the run-time checks.
class ThrowingTest extends ModeFixture {
  private static final int ITEM = 100;

  private int callsLeft;
  private int overflows;

  @Test
  void aCodecThatRunsOutOfMemoryHasNoEffectAndLeaksNothing() {
    Error failure = new OutOfMemoryError("in the codec");
    Codec<byte[]> failing =
        new Codec<>() {
          @Override
          public byte[] encode(byte[] value) {
            throw failure;
          }

          @Override
          public byte[] decode(byte[] bytes) {
            throw failure;
          }

          @Override
          public String schema() {
            return BYTES.schema();
          }
        };
    bags.forEach(bag -> bag.add(Bag.item(0, ITEM)));
    pool.worker("w").close();
    reopen();
    long used = pool.stats().usedBytes();

    Worker worker = pool.worker("w");
    for (Bag bag : Bag.all(pool, failing)) {
      byte[] item = Bag.item(1, ITEM);
      assertThatThrownBy(() -> bag.add(item)).isSameAs(failure);
      assertThatThrownBy(() -> worker.run(0, m -> bag.add(item, m))).isSameAs(failure);
      assertThatThrownBy(() -> bag.remove(Bag.item(0, ITEM))).isSameAs(failure);
    }

    reopen();
    assertThat(pool.stats().usedBytes()).isEqualTo(used);
    bags.forEach(bag -> bag.drain(1, ITEM));
  }

  @Test
  void aStackThatOverflowsAtAnyDepthOfACallHoldsNobodyUp() throws Exception {
    Worker worker = pool.worker("w");
    Bag combining = bags.get(3);
    Bag map = bags.get(bags.size() - 1);
    int[] added = new int[2];
    Runnable call =
        () -> {
          combining.add(Bag.item(added[0], ITEM));
          added[0]++;
        };
    Runnable operation =
        () -> {
          worker.run(added[1], m -> map.add(Bag.item(added[1], ITEM), m));
          added[1]++;
        };
    FutureTask<Void> diving =
        new FutureTask<>(
            () -> {
              for (Runnable work : new Runnable[] {call, operation, pool::sync, pool::close}) {
                callsLeft = 3;
                dive(0, work);
                assertThat(callsLeft).isZero();
              }
              return null;
            });
    call.run(); // The JVM gives up for good on a class whose first use overflows.
    operation.run();
    new Thread(null, diving, "diver", 192 << 10).start();
    diving.get();

    assertThat(overflows).isPositive();
    reopen();
    bags.get(3).drain(added[0], ITEM);
    bags.get(bags.size() - 1).drain(added[1], ITEM);
  }

  @Test
  void noStepWritesAfterADivergenceButRenamedCodeReplays() throws IOException {
    Worker worker = pool.worker("w");
    assertThatThrownBy(
            () ->
                worker.run(
                    0,
                    m -> {
                      addToEach(0, m);
                      throw new IOException("unfinished");
                    }))
        .hasMessage("unfinished");
    byte[] before = heapOnceClosed();
    Worker resumed = pool.worker("w");

    for (Bag changed : bags) {
      Worker.Run<RuntimeException> swallowing =
          m -> {
            try {
              bags.forEach(
                  bag -> bag.add(Bag.item(bag.equals(changed) ? 1 : 0, ITEM), m.at(bag.name())));
            } catch (Throwable swallowed) {
              assertThat(swallowed).hasMessageContaining(changed.name());
            } finally {
              changed.add(Bag.item(2, ITEM), m.at("finally"));
            }
          };
      assertThatThrownBy(() -> resumed.run(0, swallowing))
          .isInstanceOf(ReplayDivergedException.class);
    }

    assertThat(Arrays.mismatch(heapOnceClosed(), before)).isEqualTo(-1);
    pool.worker("w").run(0, new Renamed());
    bags.forEach(bag -> bag.drain(1, ITEM));
  }

  private byte[] heapOnceClosed() throws IOException {
    close();
    byte[] bytes = Files.readAllBytes(file);
    open();
    return Arrays.copyOfRange(bytes, (int) Engine.HEAP, (int) Settings.INITIAL);
  }

  private void addToEach(long number, Memento m) {
    bags.forEach(bag -> bag.add(Bag.item(number, ITEM), m.at(bag.name())));
  }

  /** The same steps as {@link #addToEach}, from another class, method and loop. */
  private final class Renamed implements Worker.Run<RuntimeException> {
    @Override
    public void run(Memento m) {
      for (Bag bag : bags) {
        bag.add(Bag.item(0, ITEM), m.at(bag.name()));
      }
    }
  }

  /** Goes to the end of the stack, and tries the work on the way back until it has room. */
  @SuppressWarnings("InfiniteRecursion") // The overflow ends it.
  private void dive(int depth, Runnable work) {
    try {
      dive(depth + 1, work);
    } catch (StackOverflowError bottom) {
      overflows++;
    }
    if (callsLeft > 0 && depth % 8 == 0) {
      try {
        work.run();
        callsLeft--;
      } catch (StackOverflowError tooDeep) {
        overflows++;
      }
    }
  }
}
