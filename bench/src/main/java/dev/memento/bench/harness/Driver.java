package dev.memento.bench.harness;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;

/**
 * Runs a plan under JMH. Every case has its first fork before any has its second, so that a machine
 * whose speed drifts does not favour one side.
 */
public final class Driver {
  /** Two, since a second store takes paths that the first did not, and code is compiled again. */
  private static final int WARM_UPS = 2;

  private final Settings settings;
  private final PrintWriter progress;

  /** Writes a line to {@code progress} for each fork. */
  public Driver(Settings settings, PrintWriter progress) {
    this.settings = settings;
    this.progress = progress;
  }

  /** Returns each case's operations a second, summed over its threads. */
  public Map<Case, Figure> measure(Plan plan) throws RunnerException {
    List<Case> forks = schedule(plan.cases());
    Map<Case, ListStatistics> samples = new HashMap<>();
    int begun = 0;
    for (Case each : forks) {
      progress
          .printf(
              "%s %d/%d: %s: %s%n",
              plan.title(), ++begun, forks.size(), each.work(), each.sideAndThreads())
          .flush();
      sample(each, samples.computeIfAbsent(each, unused -> new ListStatistics()));
    }
    Map<Case, Figure> rates = new HashMap<>();
    samples.forEach((each, its) -> rates.put(each, Figure.of(its)));
    return rates;
  }

  private static List<Case> schedule(List<Case> cases) {
    int rounds = cases.stream().mapToInt(each -> each.timing().forks()).max().orElse(0);
    List<Case> forks = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      for (Case each : cases) {
        if (round < each.timing().forks()) {
          forks.add(each);
        }
      }
    }
    return forks;
  }

  private void sample(Case subject, ListStatistics samples) throws RunnerException {
    Timing timing = subject.timing();
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("^" + Pattern.quote(subject.benchmark().getName() + "."))
            .param("dir", settings.dir().toString())
            .threads(subject.threads())
            .mode(timing.mode())
            .timeUnit(TimeUnit.SECONDS)
            .forks(settings.forked() ? 1 : 0)
            .warmupIterations(WARM_UPS)
            .warmupTime(TimeValue.milliseconds(settings.scaled(timing.warmUpMillis() / WARM_UPS)))
            .measurementIterations(timing.samples())
            .measurementTime(TimeValue.milliseconds(settings.scaled(timing.sampleMillis())))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    subject.params().forEach(options::param);
    RunResult run = new Runner(options.build()).runSingle();
    for (BenchmarkResult fork : run.getBenchmarkResults()) {
      for (IterationResult iteration : fork.getIterationResults()) {
        samples.addValue(timing.rate(iteration.getPrimaryResult().getScore()));
      }
    }
  }
}
