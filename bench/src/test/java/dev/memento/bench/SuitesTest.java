package dev.memento.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.Driver;
import dev.memento.bench.harness.Figure;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SuitesTest {
  @TempDir Path dir;

  @ParameterizedTest
  @MethodSource("suites")
  void comparesOnlyWhatItMeasures(JmhSuite suite) throws Exception {
    Plan plan = suite.plan(tiny());
    assertThat(plan.cases()).doesNotHaveDuplicates();
    assertThat(plan.comparisons())
        .isNotEmpty()
        .allSatisfy(each -> assertThat(plan.cases()).contains(each.subject(), each.baseline()));
  }

  /** A workload throws if its side does not give back what it was given. */
  @Test
  void everyWorkloadRunsAndLeavesNoFiles() throws Exception {
    Map<Class<?>, Case> oneOfEach = new LinkedHashMap<>();
    for (JmhSuite suite : suites()) {
      for (Case each : suite.plan(tiny()).cases()) {
        if (each.threads() <= 2) {
          oneOfEach.merge(
              each.benchmark(), each, (old, next) -> next.threads() > old.threads() ? next : old);
        }
      }
    }
    Plan plan = new Plan("Smoke", List.copyOf(oneOfEach.values()), List.of());
    Map<Case, Figure> rates = new Driver(tiny(), new PrintWriter(new StringWriter())).measure(plan);
    assertThat(rates).containsOnlyKeys(plan.cases());
    assertThat(rates.values()).allSatisfy(rate -> assertThat(rate.mean()).isPositive().isFinite());
    assertThat(dir).isEmptyDirectory();
  }

  private static List<JmhSuite> suites() {
    return Stream.of(Main.Name.values())
        .map(name -> name.suite)
        .filter(JmhSuite.class::isInstance)
        .map(JmhSuite.class::cast)
        .toList();
  }

  private Settings tiny() {
    return new Settings(dir, /* quick= */ true, 0.0002, /* forked= */ false);
  }

  @Test
  void refusesWrongArguments() throws Exception {
    assertRefused("nonsense", "nonsense");
    assertRefused("--scale must be", "--scale", "0");
    assertRefused(
        "Cannot write in --dir", "--dir", Files.createFile(dir.resolve("file")).toString());
  }

  private static void assertRefused(String message, String... args) {
    StringWriter err = new StringWriter();
    assertThat(Main.commandLine().setErr(new PrintWriter(err)).execute(args)).isEqualTo(2);
    assertThat(err.toString()).contains(message);
  }
}
