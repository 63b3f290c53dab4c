package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.codec.Codec;
import dev.memento.error.PoolFullException;
import dev.memento.internal.file.Machine;
import dev.memento.internal.medium.Backlog;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a log and its shadow take of memory and of the file. */
class LogSpaceTest extends LogFixture {
  private static final int VALUE = 64 << 10;

  @ParameterizedTest
  @EnumSource(names = {"POWER_SAFE", "BUFFERED"})
  @EnabledOnOs(OS.LINUX)
  void aPoolCanBeManyTimesItsMemoryLimit(Durability durability) throws Exception {
    int threads = 4;
    reopen(() -> Pool.builder(file).durability(durability).memoryLimit(2 * MIB).open());
    List<FutureTask<Long>> fillers = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      String name = "t" + i;
      fillers.add(new FutureTask<>(() -> fill(name, 128)));
      new Thread(fillers.get(i)).start();
    }
    for (FutureTask<Long> filler : fillers) {
      // Each step under way may add what it writes.
      assertThat(filler.get()).isBetween((long) MIB, 2L * MIB + threads * 2L * VALUE);
    }

    assertThat(pool.stats().usedBytes()).isGreaterThan(32L * MIB);
    pool.sync();
    restart(Restart.KILL);
    for (int i = 0; i < threads * 128; i++) {
      assertThat(value("t" + i % threads + "-" + i / threads).get())
          .isEqualTo(randomBytes(VALUE + i / threads));
    }
  }

  @Test
  void aStepThatIsStuckPutsOffTheTrimButNoOtherThread() throws Exception {
    reopen(() -> Pool.builder(file).memoryLimit(MIB).open());
    Semaphore stuck = new Semaphore(0);
    FutureTask<Boolean> step =
        startAndAwaitRest(
            () ->
                Pile.open(pool)
                    .structure()
                    .step(
                        inside -> {
                          stuck.acquireUninterruptibly();
                          return true;
                        }));
    while (!stuck.hasQueuedThreads()) {
      Thread.sleep(1);
    }
    value("large").set(randomBytes(2 * MIB));
    assertThat(number("total").addAndGet(1)).isOne();

    stuck.release();
    assertThat(step.get()).isTrue();
  }

  @Test
  void whatClosingAllocatesIsNoSignOfGrowth() {
    List<Long> expected = new ArrayList<>();
    Backlog listening =
        new Backlog() {
          @Override
          public void expectGrowthTo(long size) {
            expected.add(size);
          }
        };
    pool.close();
    WatchedMedium medium = new WatchedMedium(file);
    medium.backlog = listening;
    reopen(() -> medium.openPool(false));
    while (expected.isEmpty()) {
      Pile.open(pool).push(new byte[VALUE]);
    }
    for (int i = 0; i < 4; i++) { // Past what the reserve for the snapshot makes up for.
      Pile.open(pool).push(new byte[VALUE]);
    }
    expected.clear();
    pool.close();

    assertThat(expected).isEmpty();
  }

  @Test
  void theLogStaysWithinMaxSize() throws IOException {
    reopen(() -> Pool.builder(file).maxSize(6 * MIB).open());
    assertThatThrownBy(() -> fill("t", 100))
        .isInstanceOf(PoolFullException.class)
        .hasMessageContaining("maxSize is " + 6 * MIB);

    assertThat(Files.size(file)).isEqualTo(pool.stats().fileBytes()).isLessThanOrEqualTo(6 * MIB);
  }

  @Test
  void aPoolWithNoRoomForALogStillWorks() {
    reopen(() -> builder(file).maxSize(4 * MIB).open());
    assertThatThrownBy(() -> fill("t", 100)).isInstanceOf(PoolFullException.class);
    reopen(() -> Pool.builder(file).maxSize(4 * MIB).open());
    value("t-0").set(null);
    value("t-1").set(null);
    value("t-2").set(randomBytes(VALUE));

    assertThat(file).hasSize(4 * MIB);
    restart(Restart.KILL);
    assertThat(value("t-1").get()).isNull();
    assertThat(value("t-2").get()).isEqualTo(randomBytes(VALUE));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void closingLeavesNoMappingDescriptorOrThread() throws Exception {
    reopen(() -> Pool.builder(file).durability(Durability.BUFFERED).open());
    fill("t", 80);
    List<Thread> chores =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().matches("memento-(log-writer|reproducer|expander)"))
            .toList();
    assertThat(chores).hasSize(3);
    pool.close();

    assertThat(Machine.mappingsIn(folder)).isZero();
    assertThat(Machine.descriptorsIn(folder)).isZero();
    for (Thread chore : chores) {
      chore.join();
    }
  }

  /** Returns the most private memory that the pool was seen to have. */
  private long fill(String prefix, int values) throws IOException {
    long most = 0;
    for (int i = 0; i < values; i++) {
      value(prefix + "-" + i).set(randomBytes(VALUE + i));
      if (i % 4 == 0 && OS.LINUX.isCurrentOs()) {
        most = Math.max(most, Machine.privateBytesIn(folder));
      }
    }
    return most;
  }

  private PersistentReference<byte[]> value(String name) {
    return PersistentReference.open(pool, name, Codec.BYTES);
  }
}
