package dev.memento.bench.harness;

import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;

/** Does the untimed work between samples, on JMH's main thread and while no other runs. */
public final class Interludes implements InternalProfiler {
  @Override
  public String getDescription() {
    return "Prepares and verifies each sample";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    try {
      Session.current().beforeSample();
    } catch (Exception failure) {
      throw new IllegalStateException(failure);
    }
  }

  @Override
  public List<Result<?>> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    try {
      Session.current().afterSample(result);
    } catch (Exception failure) {
      throw new IllegalStateException(failure);
    }
    return List.of();
  }
}
