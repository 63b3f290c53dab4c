package dev.memento.internal.log;

import static dev.memento.internal.medium.Medium.LINE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.error.MementoException;
import dev.memento.internal.file.FileMedium;
import dev.memento.internal.medium.Flusher;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is written to the image. Cutting the file off stands in for a page that cannot be read. */
class ReproducerTest {
  private static final int SIZE = 512 << 10;

  @TempDir Path folder;
  private Path path;
  private Device image;

  @BeforeEach
  void open() throws IOException {
    path = folder.resolve("test.pool");
    image = FileMedium.open(path, FileMedium.Mode.POWER_SAFE);
    image.grow(SIZE);
    Anchor.create(image);
  }

  @AfterEach
  void close() {
    image.close();
  }

  /** In the shorter file, the ring is the spare one and survives the cut. */
  @ParameterizedTest
  @ValueSource(longs = {SIZE, 2 * SIZE})
  @EnabledOnOs(OS.LINUX)
  void aFailedReadFailsThePoolAndWritesNothing(long maxFileBytes) throws IOException {
    try (LogMedium medium = logWithin(maxFileBytes)) {
      medium.store(Anchor.END, 7);
      Flusher flusher = medium.newFlusher();
      flusher.flush(Anchor.END, 8);
      flusher.fence();
      medium.backlog().sync();
      assertFailsOnceCutOff(medium, medium::reproduce);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void soDoesOneWhileLookingForUnflushedStores() throws IOException {
    try (LogMedium medium = logWithin(SIZE)) {
      medium.store(Anchor.END, 7);
      assertFailsOnceCutOff(medium, medium::sync);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 5, 300, 20_000})
  void eachLineEndsWithItsNewestBytesHoweverFewAreHeldAtOnce(int held) throws IOException {
    byte[] expected = new byte[SIZE];
    image.get(0, expected, 0, SIZE);
    NewestLines lines = new NewestLines(image, held);
    Random random = new Random(held);
    byte[] line = new byte[LINE];
    for (int i = 0; i < 3_000; i++) {
      int address = random.nextInt(i % 2 == 0 ? 8 : SIZE / LINE) * LINE;
      random.nextBytes(line);
      System.arraycopy(line, 0, expected, address, LINE);
      lines.put(address, line, 0);
    }
    lines.writeOut();

    assertThat(path).hasBinaryContent(expected);
  }

  private LogMedium logWithin(long maxFileBytes) {
    return LogMedium.over(image, SIZE, new LogPolicy(true, SIZE, maxFileBytes, SIZE));
  }

  private void assertFailsOnceCutOff(LogMedium medium, Runnable call) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(Anchor.END);
    }
    assertThatThrownBy(call::run)
        .isInstanceOf(MementoException.class)
        .hasMessageContaining("cut off");
    assertThatThrownBy(medium.backlog()::checkSound).isInstanceOf(MementoException.class);
    assertThat(path).hasSize(Anchor.END);
  }
}
