package dev.memento.acceptance;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.stress.harness.Jdks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The README's example, built with the README's dependencies and run with no flag. */
@DisabledOnOs(OS.WINDOWS)
@ExtendWith(OutsideBuild.Shared.class)
class NewUserIT {
  @TempDir Path folder;

  @ParameterizedTest(name = "newest JDK: {0}, module path: {1}")
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void theExampleCountsItsInboxAndWarnsOfNothing(
      boolean newest, boolean modulePath, OutsideBuild build)
      throws IOException, InterruptedException {
    Path jdk = newest ? Jdks.newest() : Jdks.CURRENT;
    assumeTrue(!newest || !jdk.equals(Jdks.CURRENT), "there is a newer JDK");
    List<String> command = new ArrayList<>(List.of(jdk.resolve("bin/java").toString()));
    command.addAll(build.readme(modulePath).launch(modulePath, Readme.MODULE, Readme.MAIN));
    Path file = folder.resolve("shop.pool");

    run(command);
    assertThat(file).isNotEmptyFile();
    try (Pool pool = Pool.open(file)) {
      PersistentQueue.open(pool, "inbox", Codec.STRING).addAll(List.of("tea", "jam", "tea"));
    }
    run(command);

    try (Pool pool = Pool.open(file)) {
      assertThat(PersistentQueue.open(pool, "inbox", Codec.STRING)).isEmpty();
      assertThat(PersistentMap.open(pool, "sold", Codec.STRING, Codec.LONG))
          .isEqualTo(Map.of("tea", 2L, "jam", 1L));
    }
  }

  private void run(List<String> command) throws IOException, InterruptedException {
    Path errors = folder.resolve("errors.txt");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().removeAll(Run.ANNOUNCED_VARIABLES);
    Process java =
        builder
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(errors.toFile())
            .start();
    try {
      assertThat(java.waitFor(2, MINUTES)).as("it ends").isTrue();
    } finally {
      java.destroyForcibly();
    }
    assertThat(Files.readString(errors)).as("standard error").isEmpty();
    assertThat(java.exitValue()).isZero();
  }
}
