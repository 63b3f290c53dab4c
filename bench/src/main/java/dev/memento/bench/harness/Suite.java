package dev.memento.bench.harness;

import java.io.PrintWriter;

/** A group of benchmarks that is run, and reported, as one. */
public interface Suite {
  /** Measures, and meanwhile writes lines to {@code progress}. */
  Findings run(Settings settings, PrintWriter progress) throws Exception;
}
