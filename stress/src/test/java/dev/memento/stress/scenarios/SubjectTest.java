package dev.memento.stress.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.testkit.Coverage;
import dev.memento.testkit.CrashKit;
import dev.memento.testkit.Fault;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The short, seeded form of {@code ./memento stress crashes}. Transactions have their own. */
class SubjectTest {
  @ParameterizedTest
  @EnumSource(
      names = {"TML", "NOREC", "LOCKS"},
      mode = EnumSource.Mode.EXCLUDE)
  void passesAllCheckersUnderMixedFaults(Subject subject) {
    for (int variant = 0; variant < 8; variant++) {
      Coverage coverage = CrashKit.create().runs(250).seed(variant).check(subject.variant(variant));

      assertThat(coverage.runsWith(Fault.STALL) > 20)
          .isEqualTo(subject.variant(variant).get().isLockFree());
      for (Fault fault : List.of(Fault.THREAD_CRASH, Fault.KILL, Fault.POWER_CUT)) {
        assertThat(coverage.runsWith(fault)).as("runs with %s", fault).isGreaterThan(20);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {"BASELINE_QUEUE", "TML", "NOREC", "LOCKS"},
      mode = EnumSource.Mode.EXCLUDE)
  void passesAllCheckersOnADiskInBothModes(Subject subject) {
    for (Ground ground : List.of(Ground.DISK, Ground.BUFFERED)) {
      Coverage coverage = ground.kit().runs(120).check(subject.variant(ground.name().length()));

      for (Fault fault : EnumSet.complementOf(EnumSet.of(Fault.STALL))) {
        assertThat(coverage.runsWith(fault)).as("runs with %s", fault).isGreaterThan(5);
      }
    }
  }
}
