package dev.memento.stress.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Runs checks one after another within a budget, and prints progress and a summary. */
public final class Suite {
  private enum Verdict {
    PASSED,
    FAILED,
    HUNG
  }

  private final Options options;
  private final Duration budget;
  private final long start = System.nanoTime();
  private final List<String> summary = new ArrayList<>();

  /** Starts the clock. */
  public Suite(Options options, Duration defaultBudget) {
    this.options = options;
    budget = options.timeOr(defaultBudget);
  }

  /** Returns the exit status. A hang ends the run, since its threads may still hold a core. */
  public int run(List<Check> checks) throws IOException, InterruptedException {
    System.out.printf("Seed %d, about %d s%n", options.seed, budget.toSeconds());
    int shares = checks.stream().mapToInt(Check::share).sum();
    int passed = 0;
    Verdict latest = Verdict.PASSED;
    for (Check check : checks) {
      if (latest == Verdict.HUNG) {
        summary.add(row(check, "not run", "after a hang"));
        continue;
      }
      latest = run(check, budget.minus(elapsed()).multipliedBy(check.share()).dividedBy(shares));
      shares -= check.share();
      passed += latest == Verdict.PASSED ? 1 : 0;
    }
    System.out.println();
    summary.forEach(System.out::println);
    System.out.printf(
        "%d of %d checks passed in %d s, with seed %d%n",
        passed, checks.size(), elapsed().toSeconds(), options.seed);
    return passed == checks.size() ? 0 : 1;
  }

  private Verdict run(Check check, Duration time) throws IOException, InterruptedException {
    String prefix = "memento-stress-" + check.name() + "-";
    Trial trial = new Trial(options.seed, time, Files.createTempDirectory(options.folder, prefix));
    Thread onInterrupt = new Thread(() -> cleanUp(trial));
    Runtime.getRuntime().addShutdownHook(onInterrupt);
    show(check, trial.status());
    try {
      String done = new Watchdog(Watchdog.PATIENCE, line -> show(check, line)).watch(check, trial);
      show(check, "passed");
      summary.add(row(check, "passed", done));
      cleanUp(trial);
      return Verdict.PASSED;
    } catch (AssertionError failure) {
      show(check, String.valueOf(failure.getMessage()));
      if (failure.getCause() != null) {
        failure.getCause().printStackTrace(System.out);
      }
      Verdict verdict = failure instanceof Watchdog.Hang ? Verdict.HUNG : Verdict.FAILED;
      String again = "./memento stress %s --seed %d".formatted(check.name(), options.seed);
      summary.add(row(check, verdict.name(), again + "; its files are in " + trial.folder()));
      return verdict;
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
      } catch (IllegalStateException exiting) {
        onInterrupt.join();
      }
    }
  }

  private static void cleanUp(Trial trial) {
    ProcessHandle.current().descendants().toList().forEach(ProcessHandle::destroyForcibly);
    try {
      trial.deleteFolder();
    } catch (IOException | UncheckedIOException e) {
      System.out.println("Cannot delete " + trial.folder() + ": " + e);
    }
  }

  private void show(Check check, String line) {
    System.out.printf("[%4d s] %-8s %s%n", elapsed().toSeconds(), check.name(), line);
  }

  private static String row(Check check, String verdict, String detail) {
    return "%-8s %-7s %s".formatted(check.name(), verdict, detail);
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }
}
