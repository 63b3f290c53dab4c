package dev.memento.bench.recovery;

import dev.memento.bench.harness.Findings;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Suite;
import dev.memento.bench.side.Scratch;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * How opening, recovery, space and backups scale from a map of one million longs to one of ten. The
 * two sizes take turns, so that a machine whose speed drifts favours neither.
 */
public final class RecoverySuite implements Suite {
  private static final int SMALL = 1_000_000;
  private static final int LARGE = 10_000_000;
  private static final int REOPENS = 300;

  @Override
  public Findings run(Settings settings, PrintWriter progress)
      throws IOException, InterruptedException {
    List<Scaling.Pair> pairs = new ArrayList<>();
    for (Trial.Medium medium : Trial.Medium.values()) {
      pairs.add(measure(medium, settings, progress));
    }
    return new Scaling(pairs);
  }

  static Scaling.Pair measure(Trial.Medium medium, Settings settings, PrintWriter progress)
      throws IOException, InterruptedException {
    int rounds = settings.repeats(3);
    try (Scratch scratch = new Scratch(settings.dir())) {
      Trial small = new Trial(medium, settings.scaled(SMALL), scratch.path());
      Trial large = new Trial(medium, settings.scaled(LARGE), scratch.path());
      for (int round = 1; round <= rounds; round++) {
        for (Trial trial : List.of(small, large)) {
          progress
              .printf(
                  "Recovery %d/%d: %s, %,d entries%n", round, rounds, medium.label, trial.entries)
              .flush();
          trial.killAndRecover(/* iterate= */ round == rounds);
          trial.reopen(settings.scaled(REOPENS));
        }
      }
      return new Scaling.Pair(small, large, large.backUp());
    }
  }
}
