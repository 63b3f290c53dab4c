package dev.memento.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.file.FileMedium;
import dev.memento.internal.medium.Flusher;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogMediumTest {
  private static final int SIZE = 64 << 10;

  @TempDir Path folder;
  private Device image;
  private LogMedium medium;

  @BeforeEach
  void open() throws IOException {
    image = FileMedium.open(folder.resolve("test.pool"), FileMedium.Mode.POWER_SAFE);
    image.grow(SIZE);
    Anchor.create(image);
    medium = LogMedium.over(image, SIZE, new LogPolicy(true, SIZE, Long.MAX_VALUE, 1 << 30));
  }

  @AfterEach
  void close() {
    medium.close();
  }

  @Test
  void onlyWhatIsFencedAndDurableReachesTheImage() {
    long fenced = Anchor.END;
    long flushed = fenced + 64;
    long stored = flushed + 64;
    Flusher flusher = medium.newFlusher();
    List.of(fenced, flushed, stored).forEach(address -> medium.store(address, 7));
    flusher.flush(fenced, 8);
    flusher.fence();
    flusher.flush(flushed, 8);
    medium.reproduce();
    assertThat(image.load(fenced)).isZero();

    medium.backlog().sync();
    medium.reproduce();
    assertThat(List.of(fenced, flushed, stored)).map(image::load).containsExactly(7L, 0L, 0L);
  }

  @Test
  void growingAndTrimmingKeepEveryStoreWhateverTheSizes() throws IOException {
    byte[] bytes = new byte[3 << 20];
    new Random(1).nextBytes(bytes);
    for (long size : new long[] {96 << 10, 128 << 10, 1 << 20, (2 << 20) + SIZE, 4 << 20}) {
      medium.grow(size);
    }
    medium.write(Anchor.END + 8, bytes);
    medium.grow(5 << 20);
    medium.backlog().trim();

    byte[] found = new byte[bytes.length];
    medium.read(Anchor.END + 8, found);
    assertThat(found).isEqualTo(bytes);
    assertThat(Anchor.hasLog(image)).isFalse();
  }

  @Test
  void twoThreadsNeverLogALineOutOfOrder() throws Exception {
    Shadow shadow = new Shadow(image, SIZE);
    shadow.extend(SIZE);
    Intake intake = new Intake(shadow);
    long[] logged = new long[2];
    long[] closed = {0};
    List<Callable<Boolean>> threads = new ArrayList<>();
    for (int own : List.of(0, 1)) {
      threads.add(
          () -> {
            Ranges line = new Ranges();
            for (long value = 1; value <= 200_000; value++) {
              shadow.store(8L * own, value);
              line.add(0, 8);
              intake.take(line);
              synchronized (logged) {
                Group group = intake.after(closed[0]++);
                if (group.lines() > 0) {
                  ByteBuffer.wrap(group.seal(0), Group.offsetOf(0) + 8, 16)
                      .order(ByteOrder.LITTLE_ENDIAN)
                      .asLongBuffer()
                      .get(logged);
                }
                if (logged[own] != value) {
                  return false;
                }
              }
            }
            return true;
          });
    }
    ExecutorService executor = Executors.newCachedThreadPool();
    List<Future<Boolean>> results = executor.invokeAll(threads);
    executor.shutdown();
    shadow.close();

    assertThat(List.of(results.get(0).get(), results.get(1).get())).containsOnly(true);
  }

  /** One thread fences line after line, round and round, while long groups are copied in parts. */
  @Test
  void noGroupShowsAStoreWithoutThoseFencedBeforeIt() throws Exception {
    int lines = 256;
    Shadow shadow = new Shadow(image, SIZE);
    shadow.extend(SIZE);
    Intake intake = new Intake(shadow);
    intake.limitTo(Group.MAX_BLOCKS);
    AtomicBoolean stop = new AtomicBoolean();
    Thread fencer =
        new Thread(
            () -> {
              Ranges line = new Ranges();
              for (long step = 0; !stop.get(); step++) {
                long address = Anchor.END + step % lines * 64;
                shadow.store(address, step / lines + 1);
                line.add(address, 8);
                intake.take(line);
                if (step % 300 == 0) {
                  LockSupport.parkNanos(1); // Waking cuts into a copy, even on one processor.
                }
              }
            });
    fencer.start();
    try {
      long[] applied = new long[lines];
      for (long durable = 0; durable < 10_000; durable++) {
        Ranges all = new Ranges();
        all.add(Anchor.END, lines * 64L);
        intake.take(all);
        Group group = intake.after(durable);
        assertThat(group.lines()).isGreaterThan(128);
        ByteBuffer bytes = ByteBuffer.wrap(group.seal(0)).order(ByteOrder.LITTLE_ENDIAN);
        for (int entry = 0; entry < group.lines(); entry++) {
          int at = Group.offsetOf(entry);
          applied[(int) (bytes.getLong(at) - Anchor.END) / 64] = bytes.getLong(at + 8);
        }
        assertThat(IntStream.range(1, lines).filter(i -> applied[i] > applied[i - 1])).isEmpty();
        assertThat(applied[0]).isLessThanOrEqualTo(applied[lines - 1] + 1);
      }
    } finally {
      stop.set(true);
      fencer.join();
      shadow.close();
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {-8, SIZE - 4, SIZE, 1L << 32, 1L << 58, Long.MAX_VALUE - 7, Long.MIN_VALUE})
  void anAddressOutsideMeansDamage(long address) {
    for (ThrowingCallable access : accessesAt(address)) {
      assertThatExceptionOfType(PoolCorruptException.class)
          .isThrownBy(access)
          .withMessageContaining("test.pool");
    }
  }

  @Test
  void useAfterCloseThrows() {
    Flusher flusher = medium.newFlusher();
    flusher.flush(0, 8);
    medium.close();

    accessesAt(0).forEach(access -> assertThatIllegalStateException().isThrownBy(access));
    assertThatIllegalStateException().isThrownBy(flusher::fence);
    assertThatIllegalStateException().isThrownBy(medium::sync);
    assertThatIllegalStateException().isThrownBy(() -> medium.grow(2 * SIZE));
  }

  private List<ThrowingCallable> accessesAt(long address) {
    return List.of(
        () -> medium.load(address),
        () -> medium.store(address, 1),
        () -> medium.compareAndSet(address, 0, 1),
        () -> medium.read(address, new byte[8]),
        () -> medium.write(address, new byte[8]),
        () -> medium.newFlusher().flush(address, 8));
  }
}
