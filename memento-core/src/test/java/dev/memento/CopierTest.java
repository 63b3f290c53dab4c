package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.file.DraftFile;
import dev.memento.internal.file.FileMedium;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Backups with something made to happen between two of their writes. */
class CopierTest extends PoolFixture {
  private static final int PAGE = 4096;

  private interface Meanwhile {
    void run(int write) throws IOException;
  }

  private final BitSet written = new BitSet();
  private Engine engine;
  private Path target;

  @BeforeEach
  void openEngine() {
    target = folder.resolve("backup");
    Settings settings = new Settings(Settings.INITIAL, Settings.LARGEST, false, HeapPolicy.DEFAULT);
    reopen(
        () -> {
          engine = Engine.open(map(file), settings);
          return new Pool(engine);
        });
  }

  @Test
  void aChangeBehindTheSweepIsCopied() throws IOException {
    text("t").set("before");
    copy(atFirst(() -> text("t").set("behind")));
    reopen(() -> Pool.open(target));
    assertThat(text("t").get()).isEqualTo("behind");
  }

  @Test
  void growthIsCopiedAndLeavesNoHole() throws IOException {
    Pile.open(pool).push(new byte[3 * MIB]);
    byte[] value = randomBytes(MIB);
    copy(atFirst(() -> Pile.open(pool).push(value)));
    assertThat(Files.size(target)).isEqualTo(Files.size(file)).isGreaterThan(Settings.INITIAL);
    assertThat((long) written.nextClearBit(0) * PAGE).isEqualTo(Files.size(target));
    reopen(() -> Pool.open(target));
    assertThat(Pile.open(pool).pop()).isEqualTo(value);
  }

  @Test
  void aStalledCopyLetsWritersGoOn() throws IOException {
    byte[] value = randomBytes(6 * MIB);
    copy(atFirst(() -> Pile.open(pool).push(value)));
    reopen(() -> Pool.open(target));
    assertThat(Pile.open(pool).pop()).isEqualTo(value);
  }

  @Test
  void itEndsAlthoughAWriterIsFasterThanItsDisk() throws Exception {
    Pile pile = Pile.open(pool);
    byte[] value = randomBytes(5 * MIB);
    pile.push(value);
    AtomicBoolean stop = new AtomicBoolean();
    Task<Void> writer =
        Task.start(
            () -> {
              while (!stop.get()) {
                pile.push(value);
                pile.pop();
              }
              return null;
            });
    try {
      copy(write -> LockSupport.parkNanos(20_000_000));
    } finally {
      stop.set(true);
      writer.join();
    }
    reopen(() -> Pool.open(target));
    assertThat(Pile.open(pool).pop()).isEqualTo(value);
  }

  @Test
  void closingEndsIt() {
    assertThatThrownBy(() -> copy(atFirst(pool::close)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("closed");
    assertThat(folder.toFile().list()).containsExactly("test.pool");
  }

  @Test
  void aFailedWriteLeavesNothingAndHoldsUpNobody() throws IOException {
    IOException full = new IOException("No space left on device");
    assertThatThrownBy(
            () ->
                copy(
                    write -> {
                      if (write == 1) {
                        throw full;
                      }
                    }))
        .isSameAs(full);
    assertThat(folder.toFile().list()).containsExactly("test.pool");
    Pile.open(pool).push(new byte[6 * MIB]);
    pool.backup(target);
    assertThat(target).isNotEmptyFile();
  }

  @Test
  void whatACrashLeavesHasAnotherNameAndIsNoPool() throws IOException {
    AtomicInteger looks = new AtomicInteger();
    copy(
        write -> {
          assertThat(target).doesNotExist();
          if (write > 0) {
            looks.incrementAndGet();
            Path partial =
                folder.toFile().listFiles((in, name) -> name.endsWith(".partial"))[0].toPath();
            assertThatThrownBy(() -> builder(partial).open())
                .isInstanceOf(PoolCorruptException.class);
          }
        });
    assertThat(looks).hasPositiveValue();
  }

  @Test
  void aFileThatAppearsMeanwhileIsKept() {
    assertThatThrownBy(() -> copy(write -> Files.writeString(target, "mine")))
        .hasMessageContaining("exists");
    assertThat(target).hasContent("mine");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("test.pool", "backup");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFolderThatTheLocaleCannotSpellWorks() throws IOException {
    text("t").set("kept");
    target = Files.createDirectory(Path.of(URI.create(folder.toUri() + "%FF"))).resolve("backup");
    assertThatThrownBy(() -> DraftFile.create(target, Long.MAX_VALUE))
        .hasMessageContaining("its disk has");
    pool.backup(target);
    reopen(() -> Pool.open(target));
    assertThat(text("t").get()).isEqualTo("kept");
  }

  @Test
  void aDiskWithoutRoomIsRefusedAtOnce() {
    assertThatThrownBy(() -> DraftFile.create(target, Long.MAX_VALUE))
        .hasMessageContaining("its disk has");
    assertThat(folder.toFile().list()).containsExactly("test.pool");
  }

  private static Meanwhile atFirst(Runnable action) {
    return write -> {
      if (write == 0) {
        action.run();
      }
    };
  }

  private void copy(Meanwhile meanwhile) throws IOException {
    AtomicInteger writes = new AtomicInteger();
    try (DraftFile draft = DraftFile.create(target, 0)) {
      engine.copyTo(
          (address, source, offset, length) -> {
            meanwhile.run(writes.getAndIncrement());
            draft.write(address, source, offset, length);
            written.set((int) (address / PAGE), (int) ((address + length) / PAGE));
          });
      Engine.detach(map(draft.path()));
      draft.publish();
    }
  }

  private static Medium map(Path path) {
    return FileMedium.open(path, FileMedium.Mode.PROCESS_SAFE);
  }
}
