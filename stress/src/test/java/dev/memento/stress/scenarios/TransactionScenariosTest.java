package dev.memento.stress.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.testkit.CrashKit;
import dev.memento.testkit.Fault;
import dev.memento.transactions.Concurrency;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The short forms of {@code ./memento stress crashes} and {@code opacity}, for transactions. */
class TransactionScenariosTest {
  @ParameterizedTest
  @EnumSource
  void randomRunsPassAllCheckersOnEachGround(Concurrency kind) {
    Subject subject = Subject.valueOf(kind.name());
    long powerCuts = 0;
    for (int variant = 0; variant < 8; variant++) {
      CrashKit kit = CrashKit.create().runs(40).seed(variant);
      powerCuts += kit.check(subject.variant(variant)).runsWith(Fault.POWER_CUT);
    }
    for (int variant : new int[] {1, 3}) { // The second commits inline.
      Ground.DISK.kit().runs(15).check(subject.variant(variant));
      Ground.BUFFERED.kit().runs(15).check(subject.variant(variant));
    }

    assertThat(powerCuts).isGreaterThan(20);
  }

  @ParameterizedTest
  @EnumSource
  void somePairsPassWithEachPreemptionAndEachPowerCut(Concurrency kind) {
    List<TxPair> pairs = TxPair.all();
    CrashKit kit = CrashKit.create().faults(Fault.POWER_CUT);
    for (int i = 120; i < pairs.size(); i += 480) {
      assertThat(kit.checkExhaustively(1, 0, pairs.get(i).scenario(kind, false)).runs())
          .isGreaterThan(10);
      assertThat(kit.checkExhaustively(0, 1, pairs.get(i).scenario(kind, false)).runs())
          .isGreaterThan(10);
    }
  }
}
