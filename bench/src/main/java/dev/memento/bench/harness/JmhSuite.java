package dev.memento.bench.harness;

import java.io.IOException;
import java.io.PrintWriter;

/** A suite of rates, which JMH measures. */
public interface JmhSuite extends Suite {
  /** Says what to measure and what to compare. */
  Plan plan(Settings settings) throws IOException;

  @Override
  default Findings run(Settings settings, PrintWriter progress) throws Exception {
    Plan plan = plan(settings).only(settings.only());
    return new Report(plan, new Driver(settings, progress).measure(plan));
  }
}
