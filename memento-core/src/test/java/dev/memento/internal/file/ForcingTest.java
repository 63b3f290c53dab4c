package dev.memento.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.error.MementoException;
import dev.memento.internal.log.Device.PrivateMapping;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Persistence;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What reaches the disk, and what follows when the system refuses. */
class ForcingTest {
  private static final int SIZE = 1 << 16;

  private final IOException lost = new IOException("Input/output error");
  private volatile long mappable = Long.MAX_VALUE;

  @TempDir Path folder;
  private OwnedFile file;
  private FileMedium medium;
  private Disk disk;

  private final class FaultyMapper implements Mapper {
    @Override
    public Mapping map(long offset, int length) throws IOException {
      if (offset + length > mappable) {
        throw new IOException("Map failed");
      }
      return new JdkMapper(file.channel()).map(offset, length);
    }

    @Override
    public Flusher newFlusher(Windows windows, Disk disk) {
      ForcingTest.this.disk = disk;
      return new PlainFlusher(disk);
    }

    @Override
    public Persistence persistence() {
      return Persistence.PLAIN_MAPPING;
    }
  }

  @BeforeEach
  void open() throws IOException {
    file = OwnedFile.open(folder.resolve("test.pool"));
    medium = new FileMedium("test.pool", file, new FaultyMapper(), FileMedium.Mode.POWER_SAFE);
    medium.grow(SIZE);
    flushAndFence();
  }

  @AfterEach
  void close() {
    medium.close();
  }

  @Test
  void whatIsPutCanBeLoadedButWhatIsChangedPrivatelyCannot() throws IOException {
    medium.put(8, new byte[] {9, 1, 2}, 1, 2);
    medium.putDurably(16, new byte[] {9, 3}, 1, 1);
    PrivateMapping shadow = medium.mapPrivately(0, SIZE);
    shadow.buffer().put(8, (byte) 7);

    assertThat(shadow.buffer().get(16)).isEqualTo((byte) 3);
    assertThat(medium.load(8)).isEqualTo(0x0201);
    assertThat(medium.load(16)).isEqualTo(3);
    shadow.unmapper().close();
  }

  @Test
  void aFailedForceIsFinal() {
    assertLost(
        () ->
            disk.force(
                () -> {
                  throw new UncheckedIOException(lost);
                }));

    assertLost(() -> medium.putDurably(0, new byte[8], 0, 8));
    assertLost(medium.newFlusher()::fence);
    assertLost(medium::sync);
    assertLost(() -> medium.grow(2 * SIZE));
    assertThat(file.realPath()).hasSize(SIZE);
  }

  @Test
  void aFailedSyncIsFinal() throws IOException {
    file.close();
    for (ThrowingCallable call : List.<ThrowingCallable>of(medium::sync, this::flushAndFence)) {
      assertThatExceptionOfType(MementoException.class)
          .isThrownBy(call)
          .withCauseInstanceOf(ClosedChannelException.class);
    }
  }

  @Test
  void aFailedDurableWriteIsFinal() throws IOException {
    file.close();
    assertThatIOException().isThrownBy(() -> medium.putDurably(0, new byte[8], 0, 8));
    assertThatExceptionOfType(MementoException.class).isThrownBy(this::flushAndFence);
  }

  @Test
  void aSyncNeedsOnlyTheDescriptorThatWrote() throws IOException {
    file.channel().close();
    medium.put(8, new byte[] {7}, 0, 1);
    medium.sync();
    assertThat(medium.load(8)).isEqualTo(7);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void onlyANewFileNeedsItsFolderToGrow() throws IOException {
    Path before = Files.createDirectory(folder.resolve("before"));
    Files.write(before.resolve("old"), new byte[SIZE]);
    try (var old = FileMedium.open(before.resolve("old"), FileMedium.Mode.POWER_SAFE);
        var fresh = FileMedium.open(before.resolve("new"), FileMedium.Mode.POWER_SAFE)) {
      Path after = Files.move(before, folder.resolve("after"));
      old.grow(2 * SIZE);
      assertThat(after.resolve("old")).hasSize(2 * SIZE);
      assertThatIOException()
          .isThrownBy(() -> fresh.grow(SIZE))
          .withMessageContaining("its folder cannot be read");
    }
  }

  @Test
  void aSyncCannotSucceedWhileAnotherIsBeingToldOfTheLoss() throws Exception {
    CountDownLatch forcing = new CountDownLatch(1);
    Semaphore told = new Semaphore(0);
    Uninterruptible.Action failing =
        () -> {
          forcing.countDown();
          told.acquireUninterruptibly();
          throw new UncheckedIOException(lost);
        };
    FutureTask<Boolean> first = new FutureTask<>(() -> disk.force(failing), true);
    new Thread(first).start();
    forcing.await();

    FutureTask<Boolean> second = new FutureTask<>(medium::sync, true);
    Thread thread = new Thread(second);
    thread.start();
    while (thread.getState() == Thread.State.RUNNABLE) {
      Thread.sleep(1);
    }
    told.release();
    assertThatThrownBy(first::get).rootCause().isSameAs(lost);
    assertThatThrownBy(second::get).rootCause().isSameAs(lost);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFailedMappingUndoesTheGrowth() throws IOException {
    medium.store(8, 7);
    mappable = Windows.BYTES;
    assertThatIOException().isThrownBy(() -> medium.grow(Windows.BYTES + SIZE));
    assertThat(medium.size()).isEqualTo(SIZE);
    assertThat(file.realPath()).hasSize(SIZE);
    assertThat(Machine.mappingsIn(folder)).isOne();
    medium.grow(2 * SIZE);
    assertThat(medium.load(8)).isEqualTo(7);
  }

  private void flushAndFence() {
    Flusher flusher = medium.newFlusher();
    flusher.flush(0, 8);
    flusher.fence();
  }

  private void assertLost(ThrowingCallable call) {
    assertThatExceptionOfType(MementoException.class)
        .isThrownBy(call)
        .withMessageContaining("test.pool")
        .withCause(lost);
  }
}
