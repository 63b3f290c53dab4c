package dev.memento.bench.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrialTest {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path dir;

  /** The child throws if the map does not have what was acknowledged. */
  @Test
  void aWriterIsReallyKilledAndEachJobRuns() throws Exception {
    Trial trial = new Trial(Trial.Medium.LOG, 1000, dir);
    trial.killAndRecover(/* iterate= */ true);
    trial.reopen(1);
    assertThat(trial.replayedLogBytes).isPositive();
    assertThat(trial.coldReopens).singleElement().matches(nanos -> nanos > 0);
    assertThat(trial.backUp().puts()).isPositive();
  }

  @Test
  void eachTargetCanBeMissed() {
    assertThat(against(trial(10, 1, 1, 2, 80)).missesATarget()).isFalse();
    assertMisses(trial(10, 2, 1, 2, 80), "Reopen in a new JVM");
    assertMisses(trial(10, 1, 2, 2, 80), "Warm reopen");
    assertMisses(trial(1, 1, 1, 2, 80), "Recovery, large over small");
    assertMisses(trial(10, 1, 1, 4, 80), "Slowest recovery");
    assertMisses(trial(10, 1, 1, 2, 81), "bytes an entry");
  }

  private void assertMisses(Trial large, String target) {
    Scaling scaling = against(large);
    assertThat(scaling.missesATarget()).isTrue();
    assertThat(scaling.markdown().lines().filter(line -> line.contains("MISSED")))
        .singleElement()
        .asString()
        .contains(target);
  }

  private Scaling against(Trial large) {
    Trial.Backup backup = new Trial.Backup(1, 1, 1, 1, 1);
    return new Scaling(List.of(new Scaling.Pair(trial(1, 1, 1, 1, 1), large, backup)));
  }

  private Trial trial(int entries, long cold, long warm, long recoverySeconds, int bytes) {
    Trial trial = new Trial(Trial.Medium.MAPPING, entries, dir);
    trial.coldReopens.add(cold);
    trial.warmReopens.add(warm);
    trial.recoveries.add(recoverySeconds * SECOND);
    trial.bytesPerEntry = bytes;
    return trial;
  }
}
