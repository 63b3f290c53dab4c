package dev.memento.acceptance;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.memento.stress.harness.Jdks;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Kills a producer and two consumers in every mode. {@code -Dmemento.kills=100} gives the full
 * form, and {@code -Dmemento.jdk=HOME} runs them on another JDK. A failure keeps its pool.
 */
@DisabledOnOs(OS.WINDOWS)
@ExtendWith(OutsideBuild.Shared.class)
class KillIT {
  enum Mode {
    POWER_SAFE,
    BUFFERED,
    PROCESS_SAFE,
    EMULATED_PMEM
  }

  enum Phase {
    STARTING,
    OPENING,
    RESUMING,
    WORKING
  }

  /** Where the kills are aimed, in turn. The first one meets the pool's creation. */
  private static final List<Phase> AIMS =
      List.of(
          Phase.OPENING,
          Phase.WORKING,
          Phase.OPENING,
          Phase.WORKING,
          Phase.RESUMING,
          Phase.WORKING,
          Phase.STARTING,
          Phase.WORKING,
          Phase.RESUMING,
          Phase.WORKING);

  private static final int KILLS = Integer.parseInt(System.getProperty("memento.kills", "7"));
  private static final Path JDK =
      Path.of(System.getProperty("memento.jdk", Jdks.CURRENT.toString()));
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** The most that a run works. Every tenth gets time to warm up and to reuse much memory. */
  private static final Duration SHORT_WORK = Duration.ofMillis(300);

  private static final Duration LONG_WORK = Duration.ofSeconds(3);

  private static OutsideProject project;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  /** How long these phases took when last seen, so that kills spread over them on any machine. */
  private long startingNanos = MILLISECONDS.toNanos(50);

  private long openingNanos = MILLISECONDS.toNanos(200);
  private long resumingNanos = MILLISECONDS.toNanos(50);

  @BeforeAll
  static void build(OutsideBuild build) throws IOException {
    assertThat(KILLS).as("memento.kills").isGreaterThanOrEqualTo(7);
    project = build.pipeline();
  }

  @Test
  void oneDependencyBringsTheJarsOfThisBuild(OutsideBuild build) throws IOException {
    List<Path> built = OutsideProject.readClassPath(Path.of("target/classpath.txt"));
    assertThat(project.jars()).hasSameSizeAs(built);
    for (Path ours : built) {
      Path jar = build.original(ours);
      assertThat(project.jars())
          .filteredOn(installed -> installed.endsWith(jar.getFileName()))
          .singleElement()
          .satisfies(
              installed -> assertThat(installed).isNotEqualTo(jar).hasSameBinaryContentAs(jar));
    }
  }

  @ParameterizedTest
  @EnumSource
  void nothingIsLostDoubledOrOutOfOrder(Mode mode) throws IOException, InterruptedException {
    List<String> lines = killAndCheck(mode, false, KILLS);

    assertThat(lines.stream().filter(KillIT::isResumption).count())
        .as("operations that a kill left unfinished")
        .isPositive();
  }

  @ParameterizedTest
  @EnumSource(names = {"POWER_SAFE", "EMULATED_PMEM"})
  void runsOnTheModulePath(Mode mode) throws IOException, InterruptedException {
    killAndCheck(mode, true, 2);
  }

  /** The checker refuses any line that is not the program's own, such as a warning. */
  @ParameterizedTest
  @CsvSource({"POWER_SAFE, false", "PROCESS_SAFE, false", "POWER_SAFE, true", "BUFFERED, true"})
  void runsOnTheNewestJdkWithNoFlagAndNoWarning(Mode mode, boolean modulePath)
      throws IOException, InterruptedException {
    Path newest = Jdks.newest();
    assumeTrue(!newest.equals(JDK), "there is a newer JDK");
    try (Run run = start(project.command(newest, modulePath, false, folder), mode, "finish")) {
      assertThat(Checker.check(run.awaitExit(0))).isPositive();
    }
  }

  private List<String> killAndCheck(Mode mode, boolean modulePath, int kills)
      throws IOException, InterruptedException {
    boolean shim = mode == Mode.EMULATED_PMEM;
    assumeTrue(
        !shim
            || ClassLoader.getSystemResource("dev/memento/shim/libmemento-linux-x86_64.so") != null,
        "built without the shim");
    List<String> command = project.command(JDK, modulePath, shim, folder);
    List<String> lines = new ArrayList<>();
    Map<Phase, Integer> landed = new EnumMap<>(Phase.class);
    int kill = 0;
    // With a log, most unfinished operations leave no trace, so a few kills may meet none.
    for (; kill < kills || (kill < 5 * kills && !modulePath && !hasResumed(lines)); kill++) {
      try (Run run = start(command, mode, "run")) {
        awaitMomentIn(AIMS.get(kill % AIMS.size()), kill % 10 == 9 ? LONG_WORK : SHORT_WORK, run);
        List<String> output = run.kill();
        landed.merge(phaseAfter(output), 1, Integer::sum);
        lines.addAll(output);
      }
    }
    try (Run run = start(command, mode, "finish")) {
      lines.addAll(run.awaitExit(0));
    }

    long items = Checker.check(lines);

    assertThat(lines.stream().filter(line -> line.startsWith("opened")))
        .isNotEmpty()
        .allMatch(line -> line.contains("emulated") == shim);
    System.out.printf(
        "%s on the %s path: %d kills %s, %d operations resumed, %d items%n",
        mode,
        modulePath ? "module" : "class",
        kill,
        landed,
        lines.stream().filter(KillIT::isResumption).count(),
        items);
    return lines;
  }

  private Run start(List<String> java, Mode mode, String task) throws IOException {
    List<String> command = new ArrayList<>(java);
    command.addAll(List.of(folder.resolve("pipeline.pool").toString(), mode.name(), task));
    return new Run(command, PATIENCE);
  }

  private void awaitMomentIn(Phase phase, Duration work, Run run) throws InterruptedException {
    long span = startingNanos;
    if (phase.compareTo(Phase.OPENING) >= 0) {
      startingNanos = run.await("opening");
      span = openingNanos;
    }
    if (phase.compareTo(Phase.RESUMING) >= 0) {
      openingNanos = run.await("opened");
      span = resumingNanos;
    }
    if (phase == Phase.WORKING) {
      resumingNanos = run.await("returned");
      // Each worker must get going, or a hang of one would pass unseen.
      run.await("offered");
      run.await("returned a");
      run.await("returned b");
      span = work.toNanos();
    }
    TimeUnit.NANOSECONDS.sleep(ThreadLocalRandom.current().nextLong(span + 1));
  }

  private static Phase phaseAfter(List<String> output) {
    if (output.stream()
        .anyMatch(line -> line.startsWith("offered") || line.startsWith("returned"))) {
      return Phase.WORKING;
    }
    return switch (output.size()) {
      case 0 -> Phase.STARTING;
      case 1 -> Phase.OPENING;
      default -> Phase.RESUMING;
    };
  }

  private static boolean hasResumed(List<String> lines) {
    return lines.stream().anyMatch(KillIT::isResumption);
  }

  private static boolean isResumption(String line) {
    return line.startsWith("next") && line.endsWith("true");
  }
}
