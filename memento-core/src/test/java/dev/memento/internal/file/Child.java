package dev.memento.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.memento.error.MementoException;
import dev.memento.internal.file.FileMedium.Mode;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Another JVM that opens a file, does one job and prints how it went. */
final class Child {
  enum Job {
    OPEN,
    /** Opens on the first byte of input, and holds the file until it is killed. */
    HOLD,
    USE,
    OVERFILL,
    GROW_FAR
  }

  private final List<String> wrapper = new ArrayList<>();
  private final List<String> options = new ArrayList<>();
  private final List<String> arguments;

  Child(Job job, Path path, Mode mode) {
    arguments = List.of(job.name(), path.toString(), mode.name());
  }

  Child under(String... command) {
    wrapper.addAll(List.of(command));
    return this;
  }

  Child with(String... jvmOptions) {
    options.addAll(List.of(jvmOptions));
    return this;
  }

  Process start() throws IOException {
    ProcessBuilder builder = Jvm.child(options, Child.class, arguments);
    builder.command().addAll(0, wrapper);
    return builder.start();
  }

  /** Runs to the end, and returns all that was printed. */
  String output() throws Exception {
    return Jvm.output(start()).strip();
  }

  /** Skips the JVM's warnings about native code. */
  static String nextLine(Process process) throws IOException {
    String line;
    do {
      line = process.inputReader(UTF_8).readLine();
    } while (line != null && (line.isEmpty() || line.startsWith("WARNING")));
    return line;
  }

  public static void main(String[] arguments) throws Exception {
    Job job = Job.valueOf(arguments[0]);
    Path path = Path.of(arguments[1]);
    if (job == Job.HOLD) {
      System.out.println("ready");
      System.in.read();
    }
    try (Medium medium = FileMedium.open(path, Mode.valueOf(arguments[2]))) {
      System.out.println("opened");
      switch (job) {
        case OPEN -> {}
        case HOLD -> System.in.read();
        case USE -> use(medium, 1 << 16);
        case OVERFILL -> overfill(medium, path);
        case GROW_FAR -> medium.grow(1L << 30);
      }
    } catch (MementoException e) {
      System.out.println(e);
    }
  }

  private static void use(Medium medium, int size) throws IOException {
    medium.grow(size);
    for (long address = 0; address < size; address += 8) {
      medium.store(address, 1);
    }
    Flusher flusher = medium.newFlusher();
    flusher.flush(0, size);
    flusher.fence();
    medium.sync();
    System.out.println("used " + size);
  }

  private static void overfill(Medium medium, Path path) throws IOException {
    use(medium, 1 << 16);
    try {
      medium.grow(64 << 20);
    } catch (IOException e) {
      System.out.println("refused at " + medium.size() + " in a file of " + Files.size(path));
    }
    use(medium, 1 << 18);
  }
}
