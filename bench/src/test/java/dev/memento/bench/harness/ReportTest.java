package dev.memento.bench.harness;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.util.ListStatistics;
import org.xml.sax.InputSource;

class ReportTest {
  private static final Case OURS = new Case("put", "ours <&>", 2, "a", null, Timing.once(1));
  private static final Case PEER = new Case("put", "peer", 1, "b", null, Timing.once(1));

  /** Three samples with this mean and this error. */
  private static List<Double> samples(double mean, double error) {
    double deviation = error * Math.sqrt(3) / 4.302653;
    return List.of(mean - deviation, mean, mean + deviation);
  }

  /** Errors of 3% and 4%, so the ratio is 4 with an error of 5%. */
  private static Report report(Comparison... comparisons) {
    return against(new Outcome.Measured(samples(1000, 40), NaN, NaN, 8, 0, NaN), comparisons);
  }

  private static Report against(Outcome peer, Comparison... comparisons) {
    return new Report(
        new Plan("Title", List.of(OURS, PEER), List.of(comparisons)),
        Map.of(OURS, new Outcome.Measured(samples(4000, 120), 1500, 9000, 16, 48, 3), PEER, peer));
  }

  @Test
  void writesRatiosVerdictsAndFigures() {
    Report report =
        report(
            Comparison.atLeast(3.7, OURS, PEER),
            Comparison.atLeast(3.9, OURS, PEER),
            Comparison.atLeast(4.3, OURS, PEER),
            Comparison.untargeted(PEER, OURS));
    assertThat(report.markdown())
        .isEqualTo(
            """
        ## Title

        | Work | Side | Against | Times as fast | Target | Verdict |
        |---|---|---|--:|--:|---|
        | put | ours <&>, 2 threads | peer, 1 thread | 4.00 +/- 0.20 | 3.7 | met |
        | put | ours <&>, 2 threads | peer, 1 thread | 4.00 +/- 0.20 | 3.9 | within the error |
        | put | ours <&>, 2 threads | peer, 1 thread | 4.00 +/- 0.20 | 4.3 | MISSED |
        | put | peer, 1 thread | ours <&>, 2 threads | 0.25 +/- 0.01 |  |  |

        | Work | Side | Threads | Operations a second | Microseconds each | p99.9, us \
        | Longest, us | Fences | Heap bytes | The benchmark's boxes |
        |---|---|--:|--:|--:|--:|--:|--:|--:|--:|
        | put | ours <&> | 2 | 4,000 +/- 120 | 250.000 +/- 7.500 | 1.50 | 9 | 3.00 | 16.0 | 48.0 |
        | put | peer | 1 | 1,000 +/- 40 | 1,000.000 +/- 40.000 |  |  |  | 8.0 | 0.0 |
        """);
  }

  @Test
  void missesOnlyByMoreThanTheError() {
    assertThat(report(Comparison.atLeast(4.3, OURS, PEER)).missesATarget()).isTrue();
    assertThat(report(Comparison.atLeast(4.1, OURS, PEER)).missesATarget()).isFalse();
    assertThat(report(Comparison.untargeted(PEER, OURS)).missesATarget()).isFalse();
  }

  @Test
  void saysWhatDidNotRunAndGivesItNoVerdict() {
    Comparison comparison = Comparison.atLeast(1, OURS, PEER);
    Report absent = against(new Outcome.Missing("install it", false), comparison);
    assertThat(absent.markdown()).contains("peer did not run: install it").doesNotContain("met");
    assertThat(absent.hasFailures()).isFalse();
    Report failed = against(new Outcome.Missing("it broke", true), comparison);
    assertThat(failed.markdown()).contains("put: peer, 1 thread FAILED: it broke");
    assertThat(failed.hasFailures()).isTrue();
  }

  @Test
  void chartsAreWellFormedAndNameTheSides() throws Exception {
    Map<String, String> charts = report(Comparison.atLeast(3, OURS, PEER)).charts();
    assertThat(charts).containsOnlyKeys("ratios", "threads");
    for (String svg : charts.values()) {
      var document =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(new InputSource(new StringReader(svg)));
      assertThat(document.getDocumentElement().getTextContent()).contains("ours <&>", "peer");
      assertThat(svg).doesNotContain("NaN", "Infinity");
    }
  }

  @Test
  void errorIsStudentsInterval() {
    Figure figure = Figure.of(new ListStatistics(new double[] {9, 10, 11}));
    assertThat(figure.mean()).isEqualTo(10);
    assertThat(figure.error()).isCloseTo(4.303 / Math.sqrt(3), within(0.001));
  }
}
