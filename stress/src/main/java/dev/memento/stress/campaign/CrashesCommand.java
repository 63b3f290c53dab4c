package dev.memento.stress.campaign;

import dev.memento.stress.scenarios.Ground;
import dev.memento.stress.scenarios.Probe;
import dev.memento.stress.scenarios.Subject;
import dev.memento.testkit.Coverage;
import dev.memento.testkit.CrashKit;
import dev.memento.testkit.CrashTestFailure;
import dev.memento.testkit.Fault;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ./memento stress crashes}. */
@Command(
    name = "crashes",
    mixinStandardHelpOptions = true,
    description =
        "Runs each primitive and structure in the simulator: with thread crashes, with power cuts,"
            + " and with all faults mixed. With no arguments it ends with the probes.")
public final class CrashesCommand implements Callable<Integer> {
  private static final int RUNS_PER_VARIANT = 500;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Parameters(description = "What to test, of ${COMPLETION-CANDIDATES} (default: all).")
  private List<Subject> subjects = List.of();

  @Option(
      names = "--on",
      description =
          "Persistent memory, or a disk in POWER_SAFE or BUFFERED: ${COMPLETION-CANDIDATES}"
              + " (default: ${DEFAULT-VALUE}).")
  private Ground ground = Ground.PMEM;

  @Option(
      names = "--runs",
      description =
          "Runs with thread crashes, and as many with power cuts (default: ${DEFAULT-VALUE}).")
  private long runs = 100_000;

  @Option(names = "--seed", description = "The first scenario's number (default: 0).")
  private long seed;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    for (Subject subject : subjects.isEmpty() ? List.of(Subject.values()) : subjects) {
      if (!subject.runsOn(ground)) {
        out.printf("%-23s is only for persistent memory%n", subject);
        continue;
      }
      try {
        out.printf("%-23s", subject);
        out.printf(" %,9d with thread crashes", until(subject, runs, Fault.THREAD_CRASH));
        out.printf(" %,9d with power cuts", until(subject, runs, Fault.POWER_CUT));
        out.printf(
            " %,9d mixed%n",
            until(subject, ground == Ground.PMEM ? runs / 10 : runs, Fault.values()));
      } catch (AssertionError failure) {
        out.printf("%n%s%n", failure.getMessage());
        return 1;
      }
    }
    if (subjects.isEmpty() && ground == Ground.PMEM) {
      for (Probe probe : Probe.all()) {
        try {
          out.printf("%-33s %,9d runs%n", probe, probe.check().runs());
        } catch (CrashTestFailure failure) {
          out.printf("%s%nThat is the probe %s.%n", failure.getMessage(), probe);
          return 1;
        }
      }
    }
    out.println("All runs passed");
    return 0;
  }

  /** Runs variants until enough runs had a fault; of a single fault, only those it struck count. */
  private long until(Subject subject, long wanted, Fault... faults) {
    long done = 0;
    for (long variant = seed; done < wanted; variant++) {
      CrashKit kit = ground.kit().runs(RUNS_PER_VARIANT).seed(variant).faults(faults);
      try {
        Coverage coverage = kit.check(subject.variant(variant));
        done += faults.length == 1 ? coverage.runsWith(faults[0]) : coverage.runs();
      } catch (CrashTestFailure failure) {
        throw new AssertionError(
            "%s%nThat is variant %d of %s with %s; --seed %d starts there."
                .formatted(failure.getMessage(), variant, subject, List.of(faults), variant),
            failure);
      }
    }
    return done;
  }
}
