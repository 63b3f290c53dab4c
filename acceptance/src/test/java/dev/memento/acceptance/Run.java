package dev.memento.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** One process of the program. Its error output counts as output, which the checker refuses. */
public final class Run implements AutoCloseable {
  /** A JVM takes options from these, and says so on standard error. */
  static final List<String> ANNOUNCED_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private static final int KILLED = 128 + 9;

  private final Process process;
  private final Duration patience;

  /** Lines not yet looked at; an empty element marks the end. */
  private final BlockingQueue<Optional<String>> unread = new LinkedBlockingQueue<>();

  private final List<String> lines = new ArrayList<>();

  public Run(List<String> command, Duration patience) throws IOException {
    this.patience = patience;
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeAll(ANNOUNCED_VARIABLES);
    process = builder.start();
    Thread reader = new Thread(this::read);
    reader.setDaemon(true);
    reader.start();
  }

  /** Waits until it has printed a line that begins so, and returns the nanoseconds waited. */
  public long await(String start) throws InterruptedException {
    long began = System.nanoTime();
    boolean found = lines.stream().anyMatch(line -> line.startsWith(start));
    while (!found) {
      Optional<String> line = next(began);
      assertThat(line).as(() -> "ended before \"" + start + "\":\n" + tail()).isPresent();
      found = line.get().startsWith(start);
    }
    return System.nanoTime() - began;
  }

  /** Sends SIGKILL, checks that this is what ended it, and returns all its output. */
  public List<String> kill() throws InterruptedException {
    process.toHandle().destroyForcibly(); // Unlike Process's own method, leaves the output open.
    return awaitExit(KILLED);
  }

  /** Waits for it to end with this status, and returns all its output. */
  public List<String> awaitExit(int status) throws InterruptedException {
    long began = System.nanoTime();
    while (next(began).isPresent()) {
      // Collects the output.
    }
    assertThat(process.waitFor(patience.toNanos(), NANOSECONDS)).as("it ends").isTrue();
    assertThat(process.exitValue()).as(() -> "status after:\n" + tail()).isEqualTo(status);
    return lines;
  }

  /** Returns the output up to the latest line that was awaited. */
  public List<String> lines() {
    return List.copyOf(lines);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private Optional<String> next(long began) throws InterruptedException {
    long left = began + patience.toNanos() - System.nanoTime();
    Optional<String> line = left > 0 ? unread.poll(left, NANOSECONDS) : null;
    if (line == null) {
      throw new AssertionError("The program hangs after:\n" + tail());
    }
    line.ifPresent(lines::add);
    return line;
  }

  private String tail() {
    return String.join("\n", lines.subList(Math.max(0, lines.size() - 60), lines.size()));
  }

  private void read() {
    try (BufferedReader output = process.inputReader(UTF_8)) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        unread.add(Optional.of(line));
      }
    } catch (IOException e) {
      unread.add(Optional.of("unreadable: " + e));
    }
    unread.add(Optional.empty());
  }
}
