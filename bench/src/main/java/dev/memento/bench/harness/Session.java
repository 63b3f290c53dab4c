package dev.memento.bench.harness;

import dev.memento.bench.workload.Site;
import dev.memento.bench.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One case in one fork: runs {@link Sampler} under JMH, and gathers the figures. */
final class Session {
  private static final int COMPILER_MILLIS = 3000;

  /** JMH makes its benchmarks and profilers itself, and can hand them only strings. */
  private static volatile @Nullable Session current;

  final Workload workload;
  private final Case subject;
  private final Timing timing;
  private final List<Double> rates = new ArrayList<>();
  private final Histogram latencies = Sampler.newHistogram();

  /** JMH's iteration, with the warm-ups below 0. */
  private int iteration;

  private Sample sample;
  private long boxesBefore;
  private double heapBytes = Double.NaN;
  private double boxBytes = Double.NaN;

  /** What the threads of one iteration share. */
  static final class Sample {
    final int steps;
    final boolean clocked;
    final AtomicLong drawn = new AtomicLong();
    final AtomicLong stepsMade = new AtomicLong();
    final AtomicLong bytes = new AtomicLong();
    private final LongSummaryStatistics moments = new LongSummaryStatistics();

    Sample(int steps, boolean clocked) {
      this.steps = steps;
      this.clocked = clocked;
    }

    /** Notes when a thread worked, by {@link System#nanoTime}. */
    synchronized void worked(long from, long to) {
      moments.accept(from);
      moments.accept(to);
    }

    synchronized long span() {
      return moments.getMax() - moments.getMin();
    }
  }

  private Session(Case subject, Workload workload) {
    this.subject = subject;
    this.workload = workload;
    timing = subject.timing();
    iteration = -timing.warmUps();
    sample = nextSample();
  }

  static Session current() {
    return Objects.requireNonNull(current, "run this through ./memento bench");
  }

  static Outcome measure(Case subject, Site site, boolean clocked) throws Exception {
    Workload workload = subject.recipe().open(site, subject.threads());
    try {
      Session session = new Session(subject, workload);
      current = session;
      return session.run(clocked);
    } finally {
      current = null;
      workload.close();
    }
  }

  private Outcome run(boolean clocked) throws RunnerException {
    new Runner(
            new OptionsBuilder()
                .include(
                    Pattern.quote(Sampler.class.getName())
                        + (timing.counted() ? ".counted" : ".steady"))
                .forks(0)
                .threads(subject.threads())
                .timeUnit(TimeUnit.SECONDS)
                .warmupIterations(timing.warmUps())
                .warmupTime(TimeValue.milliseconds(timing.counted() ? 0 : timing.warmUpSize()))
                .measurementIterations(timing.samples() + (clocked ? 1 : 0))
                .measurementTime(TimeValue.milliseconds(timing.counted() ? 0 : timing.sampleSize()))
                .addProfiler(Interludes.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .run();
    return new Outcome.Measured(
        rates,
        clocked ? (double) latencies.getValueAtPercentile(99.9) : Double.NaN,
        clocked ? (double) latencies.getMaxValue() : Double.NaN,
        heapBytes,
        boxBytes,
        Double.NaN);
  }

  Sample sample() {
    return sample;
  }

  /** The first warm-up is clocked too, so that the compiled code has that path. */
  private Sample nextSample() {
    int size = iteration < 0 ? timing.warmUpSize() : timing.sampleSize();
    boolean clocked = iteration == -timing.warmUps() || iteration == timing.samples();
    return new Sample(timing.counted() ? size : 0, clocked);
  }

  void beforeSample() throws Exception {
    sample = nextSample();
    workload.prepare(sample.steps);
    // The compiler's thread has only its share of the cores while many threads work.
    Jvm.awaitCompiler(COMPILER_MILLIS);
    boxesBefore = workload.boxes();
  }

  synchronized void addLatencies(Histogram ofAThread) {
    if (iteration == timing.samples()) {
      latencies.add(ofAThread);
    }
  }

  void afterSample(IterationResult result) throws Exception {
    if (result.getRawPrimaryResults().size() != subject.threads()) {
      return; // A thread has thrown, which JMH is about to report.
    }
    if (iteration >= 0 && iteration < Math.max(1, timing.samples())) {
      rates.add(rate(result));
      double steps = (double) sample.stepsMade.get();
      boxBytes = (double) ((workload.boxes() - boxesBefore) * Jvm.boxBytes()) / steps;
      heapBytes = (double) sample.bytes.get() / steps - boxBytes;
    }
    workload.verify();
    iteration++;
  }

  /**
   * JMH adds up each thread's rate by that thread's own clock, which overstates a short sample of
   * more threads than cores. So several threads are timed from the first's start to the last's end.
   */
  private double rate(IterationResult result) {
    if (subject.threads() > 1) {
      return (double) sample.stepsMade.get() * 1e9 / (double) sample.span();
    }
    double score = result.getPrimaryResult().getScore();
    return timing.counted() ? sample.steps / score : score;
  }
}
