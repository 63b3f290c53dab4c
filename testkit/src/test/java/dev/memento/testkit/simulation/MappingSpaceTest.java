package dev.memento.testkit.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.internal.file.FileMedium;
import dev.memento.internal.log.Device.PrivateMapping;
import dev.memento.internal.medium.Medium;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MappingSpaceTest {
  private static final int PAGE = 4096;
  private static final byte POISON = (byte) 0xDE;

  private final MappingSpace space = new MappingSpace();
  private Medium file;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    file = FileMedium.open(folder.resolve("file"), FileMedium.Mode.PROCESS_SAFE);
    file.grow(16 * PAGE);
    file.store(2 * PAGE, 7);
  }

  @AfterEach
  void close() {
    file.close();
  }

  @Test
  void aMappingIsACopyOffTheHeap() {
    PrivateMapping mapping = map();

    assertThat(mapping.buffer().isDirect()).isTrue();
    assertThat(mapping.buffer().get(PAGE)).isEqualTo((byte) 7);
  }

  @Test
  void whatIsUnmappedIsPoisonedForAWhileAndThenReused() throws IOException {
    PrivateMapping first = map();
    first.unmapper().close();
    for (int i = 0; i < 2; i++) {
      map();
      assertThat(first.buffer().get(PAGE)).isEqualTo(POISON);
      space.unmapAll();
    }

    PrivateMapping last = map();
    first.unmapper().close();
    last.buffer().put(0, (byte) 1);

    assertThat(last.buffer().get(PAGE)).isEqualTo((byte) 7);
    assertThat(first.buffer().get(0)).isOne();
  }

  private PrivateMapping map() {
    return space.map(file, PAGE, 2 * PAGE);
  }
}
