package dev.memento.stress.kills;

import dev.memento.stress.harness.Crew;
import dev.memento.stress.harness.Jvm;
import dev.memento.stress.harness.Verify;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** One JVM that has a {@link Voice}, seen from its parent, from its start to its kill. */
final class Life {
  private static final int KILLED = 128 + 9;
  private static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m");

  private final Process process;
  private final Predicate<String> reports;
  private final Crew listener = new Crew();
  private final StringBuilder otherOutput = new StringBuilder();
  private final AtomicInteger receipts = new AtomicInteger();
  private volatile Stage stage = Stage.STARTING;
  private volatile boolean listening = true;

  /** Starts it. {@code reports} is offered its lines, and returns whether it knows each. */
  Life(Path folder, Class<?> main, List<String> args, Predicate<String> reports)
      throws IOException {
    this.reports = reports;
    process = Jvm.child(folder, QUICK_START, main, args).start();
    listener.start("listener", this::listen);
  }

  int receipts() {
    return receipts.get();
  }

  /** Waits until the victim has entered a stage, or is gone. */
  void await(Stage wanted) throws InterruptedException {
    await(wanted, () -> false);
  }

  /** Waits for a condition, but no longer than {@link #await(Stage)}. */
  void await(Stage latest, BooleanSupplier condition) throws InterruptedException {
    while (listening && stage.compareTo(latest) < 0 && !condition.getAsBoolean()) {
      LockSupport.parkNanos(20_000);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
  }

  /** Sends SIGKILL, hears the victim out, and returns the stage that it died in. */
  Stage kill() throws InterruptedException {
    if (stage != Stage.FAILED) {
      process.toHandle().destroyForcibly(); // The Process's own method would drop unread output.
    }
    listener.await();
    int status = process.waitFor();
    process.destroy(); // Closes the pipes.
    Verify.that(
        stage != Stage.FAILED && status == KILLED,
        "The child failed, with status " + status + ":\n" + otherOutput);
    return stage;
  }

  private void listen() throws IOException {
    try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        hear(line);
      }
    } finally {
      listening = false;
    }
  }

  private void hear(String line) {
    if (line.startsWith(Voice.STAGE)) {
      stage = Stage.valueOf(line.substring(Voice.STAGE.length()));
    } else if (!reports.test(line)) {
      otherOutput.append(line).append('\n');
    } else if (line.startsWith(Voice.RECEIPT)) {
      receipts.incrementAndGet();
    }
  }
}
