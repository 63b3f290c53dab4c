package dev.memento.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.memento.internal.file.FileMedium;
import dev.memento.internal.file.Spy;
import dev.memento.internal.medium.Flusher;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Room that is made before it is needed. */
class ExpansionTest {
  private static final int SIZE = 64 << 10;

  private final List<String> calls = new ArrayList<>();
  private long diskSpace = Long.MAX_VALUE;

  @TempDir Path folder;
  private LogMedium medium;

  @BeforeEach
  void open() throws IOException {
    Device image =
        Spy.on(
            FileMedium.open(folder.resolve("test.pool"), FileMedium.Mode.POWER_SAFE),
            (method, arguments) -> {
              calls.add(method);
              if (method.equals("grow") && (long) arguments[0] > diskSpace) {
                throw new IOException("No space left on device");
              }
            });
    image.grow(SIZE);
    Anchor.create(image);
    medium = LogMedium.over(image, SIZE, new LogPolicy(true, SIZE, Long.MAX_VALUE, 1 << 30));
    commit(1);
  }

  @AfterEach
  void close() {
    medium.close();
  }

  @Test
  void growthThatWasExpectedWaitsForNoDisk() throws IOException {
    medium.backlog().expectGrowthTo(4 * SIZE);
    medium.expand();
    assertThat(medium.size()).isEqualTo(SIZE);
    commit(2);
    calls.clear();
    medium.grow(4 * SIZE);

    assertThat(calls).contains("mapPrivately").doesNotContain("grow", "sync", "put", "putDurably");
    assertThat(medium.load(4 * SIZE - 8)).isZero();
    assertThat(medium.load(Anchor.END)).isEqualTo(2);
  }

  @Test
  void aFullDiskIsTriedOnceAndFailsOnlyWhoeverNeedsTheRoom() throws IOException {
    diskSpace = medium.fileSize();
    medium.backlog().expectGrowthTo(4 * SIZE);
    calls.clear();
    medium.expand();
    medium.expand();
    assertThat(calls).containsOnlyOnce("grow");
    commit(2);
    assertThatIOException().isThrownBy(() -> medium.grow(4 * SIZE));

    diskSpace = Long.MAX_VALUE;
    medium.grow(4 * SIZE);
    assertThat(medium.load(Anchor.END)).isEqualTo(2);
  }

  private void commit(long value) {
    medium.store(Anchor.END, value);
    Flusher flusher = medium.newFlusher();
    flusher.flush(Anchor.END, 8);
    flusher.fence();
    medium.backlog().sync();
  }
}
