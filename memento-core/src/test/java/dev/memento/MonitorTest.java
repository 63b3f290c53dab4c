package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.internal.file.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What another JVM prints and records while a pool is created, grown, backed up and recovered. */
@Timeout(120)
class MonitorTest {
  @TempDir Path folder;

  /** The other JVM. */
  static final class Program {
    private Program() {}

    public static void main(String[] arguments) {
      Path folder = Path.of(arguments[0]);
      try (Pool pool = Pool.open(folder.resolve("pool"))) {
        Pile.open(pool).push(new byte[4 << 20]);
        pool.backup(folder.resolve("backup"));
      }
      Pool.open(folder.resolve("backup")).close();
    }
  }

  @Test
  void byDefaultNothingIsPrintedAndNoEventIsLoaded() throws Exception {
    assertThat(run("-Xlog:class+load:file=classes")).isEmpty();
    assertThat(Files.readString(folder.resolve("classes")))
        .contains("monitor.Monitor")
        .doesNotContain("monitor.Events$", "jdk.jfr.internal");
  }

  @Test
  void itRunsSilentlyWithoutTheRecorderAndWithoutJavaLogging() throws Exception {
    assertThat(run("--limit-modules", "jdk.nio.mapmode,jdk.unsupported")).isEmpty();
    assertThat(folder.resolve("backup")).isNotEmptyFile();
  }

  @Test
  void onRequestItLogsAndRecords() throws Exception {
    Files.writeString(
        folder.resolve("logging"),
        """
        handlers = java.util.logging.ConsoleHandler
        java.util.logging.ConsoleHandler.level = FINE
        dev.memento.level = FINE
        """);
    String output =
        run(
            "-Djava.util.logging.config.file=logging",
            "-XX:StartFlightRecording:filename=events.jfr,settings=none"
                + ",+dev.memento.Sync#threshold=0ms");
    assertThat(output)
        .containsSubsequence(
            "pool: created in",
            "pool: grew from 4194304 to",
            "pool: backed up to",
            "pool: closed",
            "backup: recovered from a crash");

    assertThat(events("Recovery"))
        .extracting(it -> it.getString("cause") + " " + (it.getLong("liveBytes") > 4 << 20))
        .containsExactlyInAnyOrder("CREATED false", "CRASHED true");
    assertThat(events("Growth"))
        .singleElement()
        .satisfies(
            it -> {
              assertThat(it.getString("pool")).endsWith("pool");
              assertThat(it.getLong("to")).isGreaterThan(it.getLong("from"));
              assertThat(it.getBoolean("succeeded")).isTrue();
              assertThat(it.getDuration()).isPositive();
            });
    assertThat(events("Sync"))
        .anyMatch(it -> it.getLong("logBytes") > 0)
        .anyMatch(it -> it.getLong("logBytes") == 0);
  }

  private List<RecordedEvent> events(String name) throws IOException {
    return RecordingFile.readAllEvents(folder.resolve("events.jfr")).stream()
        .filter(event -> event.getEventType().getName().equals("dev.memento." + name))
        .toList();
  }

  private String run(String... options) throws Exception {
    ProcessBuilder jvm = Jvm.child(List.of(options), Program.class, List.of(folder.toString()));
    return Jvm.output(jvm.directory(folder.toFile()).start());
  }
}
