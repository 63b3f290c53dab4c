package dev.memento.bench.harness;

import dev.memento.bench.workload.Workload;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.CompilerControl;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** The JMH benchmark: one thread's part in the current {@link Session}. */
@State(Scope.Thread)
public class Sampler {
  /** How many steps a thread draws at once from a counted sample. */
  private static final int BATCH = 256;

  private final Session session = Session.current();
  private final Workload workload = session.workload;
  private final Histogram latencies = newHistogram();
  private Session.Sample sample = session.sample();
  private boolean clocked;
  private int thread;
  private long steps;
  private long stepsBefore;
  private long bytesBefore;
  private long start;

  static Histogram newHistogram() {
    return new Histogram(TimeUnit.HOURS.toNanos(1), 2);
  }

  @Setup(Level.Trial)
  public void join(ThreadParams params) {
    thread = params.getThreadIndex();
  }

  @Setup(Level.Iteration)
  public void begin() {
    sample = session.sample();
    clocked = sample.clocked;
    latencies.reset();
    stepsBefore = steps;
    bytesBefore = Jvm.allocatedBytes();
    start = System.nanoTime();
  }

  @TearDown(Level.Iteration)
  public void end() {
    sample.worked(start, System.nanoTime());
    sample.bytes.addAndGet(Jvm.allocatedBytes() - bytesBefore);
    sample.stepsMade.addAndGet(steps - stepsBefore);
    session.addLatencies(latencies);
  }

  @Benchmark
  @BenchmarkMode(Mode.Throughput)
  public void steady() throws Exception {
    step(((long) thread << 40) + steps);
  }

  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  public void counted() throws Exception {
    long from;
    while ((from = sample.drawn.getAndAdd(BATCH)) < sample.steps) {
      batch(from, Math.min(from + BATCH, sample.steps));
    }
    workload.conclude();
  }

  private void batch(long from, long to) throws Exception {
    for (long number = from; number < to; number++) {
      step(number);
    }
  }

  /** Compiled once, as a whole, and so the same code for each loop that calls it. */
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  private void step(long number) throws Exception {
    long began = clocked ? System.nanoTime() : 0;
    workload.step(thread, number);
    if (clocked) {
      latencies.recordValue(System.nanoTime() - began);
    }
    steps++;
  }
}
