package dev.memento.cli.offline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuccessorTest {
  /** The new file's lock is let go first, so the next run can get that far. */
  @Test
  void aRunThatIsEndingSparesTheFileOfTheNext(@TempDir Path folder) throws IOException {
    Path pool = Files.createFile(folder.resolve("shop.pool"));
    Successor first = new Successor(pool);
    first.create();
    first.rename();
    try (Successor second = new Successor(pool)) {
      Path draft = second.create();
      first.close();
      assertThat(draft).exists();
    }
  }
}
