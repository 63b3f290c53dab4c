package dev.memento.bench.recovery;

import dev.memento.bench.harness.Findings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** The recovery suite's figures, beside its targets. */
record Scaling(List<Pair> pairs) implements Findings {
  /** The trials on one medium, and a backup of the larger. */
  record Pair(Trial small, Trial large, Trial.Backup backup) {}

  private record Target(String name, double measured, double most) {
    boolean isMissed() {
      return !(measured <= most);
    }
  }

  /** Reopening is mostly syncs, which vary by about this much from one JVM to the next. */
  private static final double SAME = 1.25;

  private static final double MILLI = 1e6;
  private static final double SECOND = 1e9;

  @Override
  public boolean missesATarget() {
    return pairs.stream().flatMap(pair -> targets(pair).stream()).anyMatch(Target::isMissed);
  }

  @Override
  public String markdown() {
    List<String> lines = new ArrayList<>(List.of("## Recovery", ""));
    lines.add("Each JVM ran with `" + Child.HEAP + "`.");
    lines.add("");
    addFigures(lines);
    lines.add("");
    addTargets(lines);
    lines.add("");
    addBackups(lines);
    return String.join("\n", lines) + "\n";
  }

  private void addFigures(List<String> lines) {
    lines.add(
        "| Medium | Entries | Reopen, new JVM, ms | Reopen, warm, ms | Recovery, ms"
            + " | Slowest, ms | Most log replayed, MB | File, bytes an entry |");
    lines.add("|---|--:|--:|--:|--:|--:|--:|--:|");
    for (Pair pair : pairs) {
      for (Trial trial : List.of(pair.small, pair.large)) {
        lines.add(
            String.format(
                Locale.ROOT,
                "| %s | %,d | %,.0f | %.2f | %,.0f | %,.0f | %.0f | %.1f |",
                trial.medium.label,
                trial.entries,
                median(trial.coldReopens) / MILLI,
                median(trial.warmReopens) / MILLI,
                median(trial.recoveries) / MILLI,
                Collections.max(trial.recoveries) / MILLI,
                trial.replayedLogBytes / 1e6,
                trial.bytesPerEntry));
      }
    }
  }

  private void addTargets(List<String> lines) {
    lines.add("| Medium | Target | Measured | At most | Verdict |");
    lines.add("|---|---|--:|--:|---|");
    for (Pair pair : pairs) {
      for (Target target : targets(pair)) {
        lines.add(
            String.format(
                Locale.ROOT,
                "| %s | %s | %.2f | %.2f | %s |",
                pair.large.medium.label,
                target.name,
                target.measured,
                target.most,
                target.isMissed() ? "MISSED" : "met"));
      }
    }
  }

  private void addBackups(List<String> lines) {
    lines.add(
        "| Mode | Backup, ms | Puts a second during it | After it"
            + " | Longest put during it, ms | After it, ms |");
    lines.add("|---|--:|--:|--:|--:|--:|");
    for (Pair pair : pairs) {
      Trial.Backup backup = pair.backup;
      lines.add(
          String.format(
              Locale.ROOT,
              "| %s | %,.0f | %,.0f | %,.0f | %.1f | %.1f |",
              pair.large.medium.filling,
              backup.nanos() / MILLI,
              backup.puts() * SECOND / backup.nanos(),
              backup.putsAfter() * SECOND / backup.nanos(),
              backup.longestPut() / MILLI,
              backup.longestPutAfter() / MILLI));
    }
  }

  private static List<Target> targets(Pair pair) {
    Trial small = pair.small;
    Trial large = pair.large;
    return List.of(
        new Target(
            "Reopen in a new JVM, large over small",
            median(large.coldReopens) / median(small.coldReopens),
            SAME),
        new Target(
            "Warm reopen, large over small",
            median(large.warmReopens) / median(small.warmReopens),
            SAME),
        new Target(
            "Recovery, large over small",
            median(large.recoveries) / median(small.recoveries),
            (double) large.entries / small.entries),
        new Target("Slowest recovery, large, s", Collections.max(large.recoveries) / SECOND, 3),
        new Target("File, large, bytes an entry", large.bytesPerEntry, 80));
  }

  private static double median(List<Long> samples) {
    return samples.stream().sorted().toList().get(samples.size() / 2).doubleValue();
  }
}
