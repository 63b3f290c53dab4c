package dev.memento.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.Driver;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Outcome;
import dev.memento.bench.harness.Plan;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.workload.MapMix;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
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
    Plan plan = suite.plan(settings(1));
    assertThat(plan.cases()).extracting(Case::name).doesNotHaveDuplicates();
    assertThat(plan.comparisons())
        .isNotEmpty()
        .allSatisfy(each -> assertThat(plan.cases()).contains(each.subject(), each.baseline()));
  }

  /** A workload throws if its side does not give back what it was given. */
  @Test
  void everyWorkloadRunsAndLeavesNoFiles() throws Exception {
    Map<String, Case> oneOfEach = new LinkedHashMap<>();
    for (JmhSuite suite : suites()) {
      Plan ours = suite.plan(settings(0.0008)).only(Pattern.compile("(Memento|floor).* [12] thr"));
      for (Case each : ours.cases()) {
        String kind = each.recipe().getClass().getName();
        if (each.recipe() instanceof MapMix mix) { // After the load, which must come first.
          kind = mix.keys() > 1000 && mix.skewed() ? mix.blend().name() : null;
        }
        if (kind != null) {
          oneOfEach.merge(kind, each, (old, next) -> next.threads() > old.threads() ? next : old);
        }
      }
    }
    Plan plan = new Plan("Smoke", List.copyOf(oneOfEach.values()), List.of());
    Map<Case, Outcome> outcomes = measure(plan);
    assertThat(outcomes).containsOnlyKeys(plan.cases()).hasSizeGreaterThan(15);
    for (Outcome outcome : outcomes.values()) {
      if (outcome instanceof Outcome.Missing missing) { // Only where the shim cannot be loaded.
        assertThat(missing.failed()).as(missing.reason()).isFalse();
      } else {
        assertThat(((Outcome.Measured) outcome).rate().mean()).isPositive().isFinite();
      }
    }
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void countsFencesAndItsOwnBoxes() throws Exception {
    Plan plan =
        new TargetsSuite()
            .plan(settings(0.004))
            .only(Pattern.compile("growing.*Memento, persistent"));
    Outcome.Measured insert = (Outcome.Measured) measure(plan).get(plan.cases().get(0));
    assertThat(plan.comparisons()).isEmpty();
    assertThat(insert.fences()).isBetween(1.0, 4.0);
    assertThat(insert.boxBytes()).isBetween(2 * 16 * 0.9, 2 * 24.0);
  }

  private Map<Case, Outcome> measure(Plan plan) throws Exception {
    return new Driver(settings(0.004), new PrintWriter(new StringWriter())).measure(plan);
  }

  private static List<JmhSuite> suites() {
    return Stream.of(Main.Name.values())
        .map(name -> name.suite)
        .filter(JmhSuite.class::isInstance)
        .map(JmhSuite.class::cast)
        .toList();
  }

  private Settings settings(double scale) {
    return new Settings(
        dir, dir, /* quick= */ true, scale, Pattern.compile(""), List.of(), /* forked= */ false);
  }

  @Test
  void refusesWrongArguments() throws Exception {
    String here = dir.toString();
    String file = Files.createFile(dir.resolve("file")).toString();
    assertRefused("nonsense", "nonsense");
    assertRefused("--scale must be", "--scale", "0");
    assertRefused("Cannot write in --dir", "--dir", file);
    assertRefused("Cannot write in --memory-dir", "--dir", here, "--memory-dir", file);
    assertRefused(
        "Cannot write in --out", "disk", "--dir", here, "--memory-dir", here, "--out", file);
    assertRefused("No case matches", "disk", "--dir", here, "--memory-dir", here, "--only", "none");
  }

  private static void assertRefused(String message, String... args) {
    StringWriter err = new StringWriter();
    assertThat(Main.commandLine().setErr(new PrintWriter(err)).execute(args)).isEqualTo(2);
    assertThat(err.toString()).contains(message);
  }
}
