package dev.memento.testkit.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * An event is an attempt's digit and the paper's label for it, as in {@code 1Rx0}; F frees, and a
 * read of {@code -} finds nothing allocated. {@code !} is a crash and {@code sync} a sync. At first
 * x and y hold 0.
 */
class OpacityTest {
  static final Map<Character, Long> INITIAL = Map.of('x', 0L, 'y', 0L);

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          reads its own write and allocation | 1B 1Wx1 1Rx1 1Mz 1Rz0 1C 1S
          a reader goes before a writer that it overlaps | 1B 2B 2Wx1 2C 2S 1Rx0 1C 1S
          reads from a commit-pending attempt | 1B 1Wx1 1C 2B 2Rx1 2C 2S
          a crash keeps a commit-pending attempt | 1B 1Wx1 1Wy1 1C ! 2B 2Rx1 2Ry1
          a crash drops a commit-pending attempt | 1B 1Wx1 1Wy1 1C ! 2B 2Rx0 2Ry0
          a dead thread's commit takes effect late | 1B 1Wx1 1C 2B 2Rx0 2C 2S 3B 3Rx1
          a retry sees the winner | 1B 1Rx0 2B 2Wx1 2C 2S 1Wx2 1C 1A 3B 3Rx1 3Wx2 3C 3S
          an abort undoes an allocation | 1B 1Mz 1A 2B 2Rz- 2Mz 2C 2S
          two allocate alike and one commits | 1B 2B 1Mz 2Mz 1C 1S 2C 2A
          a freed location is allocated again | 1B 1Fx 1C 1S 2B 2Rx- 2Mx 2Rx0 2C 2S
          the paper's push survives whole | 1B 1Mz 1Wz7 1Wx1 1Wy1 1C ! 2B 2Rx1 2Ry1 2Rz7
          the paper's push is rolled back | 1B 1Mz 1Wz7 1Wx1 ! 2B 2Rx0 2Ry0 2Rz-
          """)
  void accepts(String name, String events) {
    assertThat(Opacity.durable(parse(events), INITIAL)).isEmpty();
    assertThat(Opacity.buffered(parse(events), INITIAL)).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          VIS-RF: reads from a live attempt | 1B 1Wx1 2B 2Rx1
          VIS-RF: reads from one that commits only later | 1B 1Wx1 2B 2Rx1 1C 1S 2C 2S
          VIS-RF: reads from one that then aborts | 1B 1Wx1 1C 2B 2Rx1 1A
          INT: misses its own write | 1B 1Wx1 1Rx0
          EXT: misses an earlier commit | 1B 1Wx1 1C 1S 2B 2Rx0
          EXT: a lost update | 1B 2B 1Rx0 2Rx0 1Wx1 2Wx2 1C 1S 2C 2S
          EXT: write skew | 1B 2B 1Rx0 2Ry0 1Wy1 2Wx1 1C 1S 2C 2S
          EXT: an aborted attempt sees half a commit | 1B 1Rx0 2B 2Wx1 2Wy1 2C 2S 1Ry1 1A
          EXT: a live one does, before a crash | 1B 1Rx0 2B 2Wx1 2Wy1 2C 2S 1Ry1 !
          writes what is not allocated | 1B 1Wz1 1C 1S
          writes what only an aborted attempt allocated | 1B 1Mz 1A 2B 2Wz1 2C 2S
          two commit the same allocation | 1B 2B 1Mz 2Mz 1C 1S 2C 2S
          frees twice | 1B 2B 1Fx 2Fx 1C 1S 2C 2S
          a crash keeps a live attempt's write | 1B 1Wx1 ! 2B 2Rx1
          a crash tears a commit | 1B 1Wx1 1Wy1 1C ! 2B 2Rx1 2Ry0
          the paper's push leaks its node | 1B 1Mz 1Wz7 1Wx1 1C ! 2B 2Rx0 2Rz7
          the paper's push links a lost node | 1B 1Mz 1Wz7 1Wx1 1C ! 2B 2Rx1 2Rz-
          a commit comes back after a second crash | 1B 1Wx1 1C ! 2B 2Rx0 2C 2S ! 3B 3Rx1
          a crash keeps only the later commit | 1B 1Wx1 1C 1S 2B 2Wy1 2C 2S ! 3B 3Rx0 3Ry1
          a crash loses a synced commit | 1B 1Wx1 1C 1S sync ! 2B 2Rx0
          a crash loses what a synced reader saw | 1B 1Wx1 1C 2B 2Rx1 2A sync ! 3B 3Rx0
          """)
  void rejects(String name, String events) {
    assertThat(Opacity.durable(parse(events), INITIAL)).isPresent();
    assertThat(Opacity.buffered(parse(events), INITIAL)).isPresent();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a commit | 1B 1Wx1 1C 1S ! 2B 2Rx0
          the commit after a sync | 1B 1Wx1 1C 1S sync 2B 2Wy1 2C 2S ! 3B 3Rx1 3Ry0
          what a live attempt saw | 1B 1Wx1 1C 2B 2Rx1 ! 3B 3Rx0
          """)
  void onlyABufferedCrashMayTakeBack(String name, String events) {
    assertThat(Opacity.durable(parse(events), INITIAL)).isPresent();
    assertThat(Opacity.buffered(parse(events), INITIAL)).isEmpty();
  }

  @Test
  void securingAThreadKeepsOnlyWhatThatHasEnded() {
    for (String thread : List.of("1", "2")) {
      TransactionHistory history = parse("1B 1Wx1 1C 1S 2B 2Wy1 2C 2S");
      history.secure(thread);
      history.crash();
      history.begin("3").read('y', 0L);

      assertThat(Opacity.buffered(history, INITIAL).isEmpty()).isEqualTo(thread.equals("1"));
    }
  }

  @Test
  void namesTheAttemptThatFitsNowhere() {
    assertThat(Opacity.durable(parse("1B 1Wx1 1C 1S 2B 2Rx0 2A"), INITIAL).orElseThrow())
        .contains("2's aborted attempt [reads x = 0]", "x=1");
  }

  @Test
  void refusesEventsOutOfOrder() {
    assertThatIllegalStateException().isThrownBy(() -> parse("1B 1S"));
    assertThatIllegalStateException().isThrownBy(() -> parse("1B 1C 1Rx0"));
  }

  static TransactionHistory parse(String events) {
    History<Void> calls = new History<>();
    Map<Character, Attempt> attempts = new HashMap<>();
    for (String event : events.split(" ", -1)) {
      if (event.equals("!")) {
        calls.crash();
      } else if (event.equals("sync")) {
        calls.synced(calls.invokeSync("main"));
      } else {
        Attempt attempt =
            attempts.computeIfAbsent(event.charAt(0), id -> calls.transactions().begin("" + id));
        switch (event.charAt(1)) {
          case 'R' -> attempt.read(event.charAt(2), valueOf(event));
          case 'W' -> attempt.write(event.charAt(2), valueOf(event));
          case 'M' -> attempt.allocate(event.charAt(2));
          case 'F' -> attempt.free(event.charAt(2));
          case 'C' -> attempt.askToCommit();
          case 'S' -> attempt.commit();
          case 'A' -> attempt.abort();
          default -> assertThat(event).endsWith("B");
        }
      }
    }
    return calls.transactions();
  }

  private static Long valueOf(String event) {
    return event.endsWith("-") ? null : Long.valueOf(event.substring(3));
  }
}
