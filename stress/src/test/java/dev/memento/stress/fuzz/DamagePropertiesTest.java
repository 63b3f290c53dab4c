package dev.memento.stress.fuzz;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.SplittableRandom;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** The fuzzer's targets, on fixed inputs. {@link PoolTargets} says what must hold. */
@PropertyDefaults(tries = 80)
@StatisticsReport(StatisticsReport.StatisticsReportMode.OFF)
class DamagePropertiesTest {
  private static final Duration HANG = Duration.ofMinutes(1);

  private static Path folder;
  private static PoolTargets pools;

  @BeforeContainer
  static void createPools() throws IOException {
    Path memory = Path.of("/dev/shm"); // Each try syncs a whole file several times.
    folder =
        Files.isWritable(memory)
            ? Files.createTempDirectory(memory, "memento")
            : Files.createTempDirectory("memento");
    pools = new PoolTargets(folder);
  }

  @AfterContainer
  static void deletePools() throws IOException {
    Files.deleteIfExists(folder.resolve(PoolTargets.FILE));
    Files.delete(folder);
  }

  @Property(seed = "1")
  void aDamagedHeaderIsRefusedOrHarmless(@ForAll("inputs") byte[] input) {
    check(Target.HEADER, input);
  }

  @Property(seed = "2")
  void aDamagedLogIsRefusedOrLosesOnlyItsEnd(@ForAll("inputs") byte[] input) {
    check(Target.LOG, input);
  }

  @Property(seed = "3", tries = 250)
  void aDamagedHeapGivesNoWrongValue(@ForAll("inputs") byte[] input) {
    check(Target.HEAP, input);
  }

  @Property(seed = "4", tries = 1000)
  void aSplicedEncodingIsRefusedOrCanonical(@ForAll("inputs") byte[] input) {
    check(Target.CODEC, input);
  }

  /** Evenly spread, unlike jqwik's own bytes. */
  @Provide
  Arbitrary<byte[]> inputs() {
    return Arbitraries.randomValue(
        random -> {
          byte[] input = new byte[48];
          new SplittableRandom(random.nextLong()).nextBytes(input);
          return input;
        });
  }

  private static void check(Target target, byte[] input) {
    Statistics.collect(assertTimeoutPreemptively(HANG, () -> target.run(pools, input)));
    Statistics.coverage(
        seen -> {
          seen.check(Outcome.READ).count(n -> n > 2);
          seen.check(Outcome.REFUSED).count(n -> n > 20);
        });
  }
}
