package dev.memento.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.memento.Durability;
import dev.memento.PersistentLong;
import dev.memento.Pool;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The work on each collection does not depend on how many there are. */
class ManyCollectionsTest {
  @TempDir Path folder;

  @Test
  void fourTimesTheCollectionsAllocateUnderSixTimesTheBytes() {
    allocatedToVerify(1); // Loads the classes.
    long few = allocatedToVerify(1_000);
    assertThat(allocatedToVerify(4_000)).isLessThan(6 * few);
  }

  private long allocatedToVerify(int collections) {
    Path file = folder.resolve(collections + ".pool");
    try (Pool pool = Pool.builder(file).durability(Durability.PROCESS_SAFE).open()) {
      for (int i = 0; i < collections; i++) {
        PersistentLong.open(pool, "number " + i);
      }
    }
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    Cli.run("verify", file).exits(0);
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
