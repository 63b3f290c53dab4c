package dev.memento.bench.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.memento.Durability;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A running {@link Subject}, with a small Java heap. Closing it kills it. */
final class Child implements AutoCloseable {
  static final String HEAP = "-Xmx64m";

  private final Subject.Job job;
  private final Process process;

  Child(Subject.Job job, Path path, Durability durability, long number) throws IOException {
    this.job = job;
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                HEAP,
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                Subject.class.getName(),
                job.name(),
                path.toString(),
                durability.name(),
                Long.toString(number))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
  }

  /** Runs a job to its end, and returns its one line. */
  static long[] run(Subject.Job job, Path path, Durability durability, long number)
      throws IOException, InterruptedException {
    try (Child child = new Child(job, path, durability, number)) {
      long[] line = child.nextLine();
      if (child.process.waitFor() != 0) {
        throw new IOException(job + " ended with status " + child.process.exitValue());
      }
      return line;
    }
  }

  long[] nextLine() throws IOException {
    String line = process.inputReader(UTF_8).readLine();
    if (line == null || !line.matches("[0-9 ]+")) {
      throw new IOException(job + " failed" + (line == null ? "" : ": " + line));
    }
    return Pattern.compile(" ").splitAsStream(line).mapToLong(Long::parseLong).toArray();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
