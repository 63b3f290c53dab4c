package dev.memento.bench.harness;

import dev.memento.bench.side.FenceCounter;
import dev.memento.bench.workload.Site;
import dev.memento.bench.workload.Workload;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs a plan. Every case has its first fork before any has its second, so that a machine whose
 * speed drifts does not favour one side.
 */
public final class Driver {
  private static final int COUNTED_STEPS = Site.MOST_COUNTED / 5;

  private final Settings settings;
  private final PrintWriter progress;

  /** Writes a line to {@code progress} for each fork. */
  public Driver(Settings settings, PrintWriter progress) {
    this.settings = settings;
    this.progress = progress;
  }

  /** Returns what came of each case. One that fails does not stop the others. */
  public Map<Case, Outcome> measure(Plan plan) throws Exception {
    List<Fork> forks = schedule(plan.cases());
    Map<Case, Outcome> outcomes = new HashMap<>();
    int begun = 0;
    for (Fork fork : forks) {
      String jvm = fork.cases().get(0).jvm();
      progress.printf("%s %d/%d: %s", plan.title(), ++begun, forks.size(), jvm).flush();
      long began = System.nanoTime();
      List<Outcome> its = settings.forked() ? fork.runInNewJvm(settings.jvmOptions()) : fork.run();
      progress.printf(" (%.1f s)%n", (System.nanoTime() - began) / 1e9).flush();
      for (int i = 0; i < its.size(); i++) {
        outcomes.merge(fork.cases().get(i), its.get(i), Outcome::and);
      }
    }
    countFences(plan, outcomes);
    return outcomes;
  }

  List<Fork> schedule(List<Case> cases) {
    int rounds = cases.stream().mapToInt(each -> each.timing().forks()).max().orElse(0);
    List<Fork> forks = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      Map<String, List<Case>> byJvm = new LinkedHashMap<>();
      for (Case each : cases) {
        if (round < each.timing().forks()) {
          byJvm.computeIfAbsent(each.jvm(), unused -> new ArrayList<>()).add(each);
        }
      }
      for (List<Case> together : byJvm.values()) {
        forks.add(
            new Fork(
                together, round == 0, settings.dir().toString(), settings.memoryDir().toString()));
      }
    }
    return forks;
  }

  /** In this JVM, since counting would spoil the compiled code of one that is timed. */
  private void countFences(Plan plan, Map<Case, Outcome> outcomes) throws Exception {
    FenceCounter fences = new FenceCounter();
    Site site = new Site(settings.dir(), settings.memoryDir(), fences);
    for (Case each : plan.cases()) {
      if (each.threads() == 1
          && each.recipe().hasFences()
          && outcomes.get(each) instanceof Outcome.Measured measured) {
        try {
          outcomes.put(each, measured.withFences(fencesOfAStep(each, site, fences)));
        } catch (Exception | LinkageError failure) {
          outcomes.put(each, Outcome.Missing.of(failure));
        }
      }
    }
    site.clear();
  }

  private double fencesOfAStep(Case subject, Site site, FenceCounter fences) throws Exception {
    Timing timing = subject.timing();
    int steps =
        timing.counted()
            ? Math.min(COUNTED_STEPS, timing.sampleSize())
            : settings.scaled(COUNTED_STEPS);
    Workload workload = subject.recipe().open(site, 1);
    try {
      long counted = 0;
      for (int pass = 0; pass < 2; pass++) { // The first lays out the worker's labels.
        workload.prepare(steps);
        long before = fences.count();
        for (int number = 0; number < steps; number++) {
          workload.step(0, number);
        }
        counted = fences.count() - before;
        workload.verify();
      }
      return (double) counted / steps;
    } finally {
      workload.close();
    }
  }
}
