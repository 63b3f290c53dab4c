package dev.memento.stress.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.error.MementoException;
import dev.memento.internal.heap.Block;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.stress.harness.Crew;
import dev.memento.stress.harness.Mode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The limits that names and labels do not set. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("memento") // It nests operations, which the typing rules forbid.
class LimitsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.memento.stress.harness.Mode#available")
  void maxSizeStopsEachCollectionAndLosesNothing(Mode mode) {
    Path file = folder.resolve("limited.pool");
    int size = 3 << 20;
    int[] counts;
    try (Pool pool = builder(mode, file).maxSize(size).open()) {
      counts = FullDisk.fill(FullDisk.bags(pool), file);
    }
    try (Pool pool = builder(mode, file).maxSize(size).open()) {
      FullDisk.drain(FullDisk.bags(pool), counts);
      FullDisk.drain(FullDisk.bags(pool), FullDisk.fill(FullDisk.bags(pool), file));
    }
    assertThat(file.toFile().length()).isLessThanOrEqualTo(size);
  }

  /** Real values of that size are for {@code ./memento stress field sizes}. */
  @Test
  void noBlockHoldsOneGib() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Block.header(Shape.BYTES, 1 << 30))
        .withMessageContainingAll("under 1 GiB", "1073741824");
  }

  @Test
  @EnabledOnOs(OS.LINUX) // Where such a file takes no space.
  void aFileAboveOneTibIsRefused() throws IOException {
    open().close();
    try (var file = new RandomAccessFile(folder.resolve("limits.pool").toFile(), "rw")) {
      file.setLength((1L << 40) + 1);
    }
    assertThatThrownBy(this::open)
        .isInstanceOf(MementoException.class)
        .hasMessageContaining("limit of 1 TiB");
  }

  /** One thread runs them all, each in the body of the one before. */
  @Test
  void oneOperationTooManyIsRefusedBeforeItBegins() throws Exception {
    try (Pool pool = open()) {
      Worker last = pool.worker("last");
      List<Worker> workers =
          Stream.iterate(0, i -> i + 1).limit(8_192).map(i -> pool.worker("w" + i)).toList();
      Runnable oneMore =
          () ->
              assertThatThrownBy(() -> last.run(0, m -> {}))
                  .isInstanceOf(MementoException.class)
                  .hasMessageContaining("limit of 8192 operations");
      FutureTask<Void> nesting = new FutureTask<>(() -> nest(workers, 0, oneMore), null);
      new Thread(null, nesting, "nesting", 64 << 20).start();
      nesting.get();

      assertThat(last.latestId()).isEqualTo(-1);
      assertThat(workers).allMatch(worker -> worker.nextId() == 1);
    }
  }

  /** More than may come in without standing in line. */
  @Test
  void hundredsOfCallsThatWaitForEachOtherInsideAllGetIn() throws InterruptedException {
    int count = 300;
    try (Pool pool = open()) {
      PersistentLong number = PersistentLong.open(pool, "number");
      CyclicBarrier allInside = new CyclicBarrier(count);
      var structure =
          pool.structure(
              "meeting", new Kind("meeting", 1, ""), step -> step.allocate(new Shape(1, 0, 0)));
      Crew crew = new Crew();
      for (int i = 0; i < count; i++) {
        crew.start(
            "caller",
            () -> {
              Thread.currentThread().interrupt();
              structure.step(
                  step -> {
                    assertThat(Thread.interrupted()).isTrue();
                    allInside.await();
                    return number.addAndGet(1);
                  });
            });
      }
      crew.await();
      assertThat(number.get()).isEqualTo(count);
    }
  }

  private static Pool.Builder builder(Mode mode, Path file) {
    return mode == Mode.EMULATED_PMEM
        ? Pool.builder(file).emulatePmem()
        : Pool.builder(file).durability(Durability.valueOf(mode.name()));
  }

  private Pool open() {
    return Mode.PROCESS_SAFE.open(folder.resolve("limits.pool"));
  }

  private static void nest(List<Worker> workers, int index, Runnable innermost) {
    if (index == workers.size()) {
      innermost.run();
    } else {
      workers.get(index).run(0, m -> nest(workers, index + 1, innermost));
    }
  }
}
