package dev.memento.stress.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.memento.stress.harness.Check;
import dev.memento.stress.harness.Jdks;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Watchdog;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The short forms of {@code ./memento stress field}. */
class FieldChecksTest {
  @TempDir Path folder;

  @Test
  void aFullFileSystemLosesNothingAndAddingResumes() throws InterruptedException {
    assumeTrue(Children.canMount(folder), "a child can have a file system of its own");
    assertThat(run(new FullDisk())).contains("lost nothing");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void openingClosingAndFailingLeaveNothingBehind() throws InterruptedException {
    assertThat(run(new Opens(4))).startsWith("4 pools");
  }

  @Test
  void moreVirtualThreadsThanSlotsAllGetThrough() throws InterruptedException {
    assumeTrue(
        Jdks.release(Jdks.newest()) >= Crowd.FIRST_WITH_VIRTUAL_THREADS,
        "some JDK has virtual threads");
    assertThat(run(new Crowd(200, 30_000, List.of(Mode.BUFFERED)))).contains("000 virtual ones");
  }

  private String run(Check check) throws InterruptedException {
    return new Watchdog(Watchdog.PATIENCE, line -> {})
        .watch(check, new Trial(1, Duration.ZERO, folder));
  }
}
