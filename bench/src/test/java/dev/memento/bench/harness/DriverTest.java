package dev.memento.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.bench.side.UnavailableException;
import dev.memento.bench.workload.Recipe;
import dev.memento.bench.workload.Site;
import dev.memento.bench.workload.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriverTest {
  private static final Timing FEW = new Timing(true, 1, 1, 300, 1, 1000);

  @TempDir Path dir;

  /** Allocates an array of a kilobyte in each step, and throws unless each number comes once. */
  private record Probe(String trouble) implements Recipe {
    @Override
    public Workload open(Site site, int threads) throws UnavailableException {
      if (trouble.equals("absent")) {
        throw new UnavailableException("install it", new IOException());
      }
      return new Workload() {
        byte[][] made;

        @Override
        public void prepare(int steps) {
          made = new byte[steps][];
        }

        @Override
        public void step(int thread, long number) {
          if (trouble.equals("step") || made[(int) number] != null) {
            throw new IllegalStateException("a bad step");
          }
          made[(int) number] = new byte[1008];
        }

        @Override
        public void verify() {
          if (trouble.equals("verify") || Arrays.asList(made).contains(null)) {
            throw new IllegalStateException("a bad store");
          }
        }

        @Override
        public void close() {}
      };
    }
  }

  private Driver driver(boolean forked) {
    List<String> options = List.of("-XX:TieredStopAtLevel=1");
    return new Driver(
        new Settings(dir, dir, false, 1, Pattern.compile(""), options, forked),
        new PrintWriter(new StringWriter()));
  }

  @Test
  void aForkMeasuresWhatItCanAndSaysWhyNotTheRest() throws Exception {
    List<Case> cases =
        Stream.of("absent", "step", "verify", "none")
            .map(trouble -> new Case(trouble, "side", 2, "jvm", new Probe(trouble), FEW))
            .toList();
    Map<Case, Outcome> outcomes = driver(true).measure(new Plan("Title", cases, List.of()));
    assertThat(cases.subList(0, 3).stream().map(outcomes::get))
        .containsExactly(
            new Outcome.Missing("install it", false),
            new Outcome.Missing("java.lang.IllegalStateException: a bad step", true),
            new Outcome.Missing("java.lang.IllegalStateException: a bad store", true));
    Outcome.Measured measured = (Outcome.Measured) outcomes.get(cases.get(3));
    assertThat(measured.rates()).hasSize(1);
    assertThat(measured.heapBytes()).isBetween(1024.0, 1040.0);
    assertThat(measured.tailNanos()).isPositive().isLessThanOrEqualTo(measured.longestNanos());
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void casesShareTheirJvmAndForksTakeTurns() {
    Timing twice = new Timing(true, 2, 1, 1, 1, 1);
    Case first = new Case("first", "ours", 1, "a", null, twice);
    Case peer = new Case("first", "peer", 1, "b", null, twice);
    Case second = new Case("second", "ours", 1, "a", null, FEW);
    assertThat(driver(false).schedule(List.of(first, peer, second)))
        .extracting(Fork::cases)
        .containsExactly(List.of(first, second), List.of(peer), List.of(first), List.of(peer));
  }
}
