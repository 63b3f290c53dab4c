package dev.memento.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.memento.bench.side.Peers;
import dev.memento.bench.side.Scratch;
import dev.memento.bench.workload.Site;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.runner.CompilerHints;

/**
 * Cases that run one after another in one JVM. JMH's own forks hold one case each, and so could
 * share neither compiled code nor a loaded map.
 *
 * @param clocked whether each case ends with a sample for latencies
 */
record Fork(List<Case> cases, boolean clocked, String dir, String memoryDir)
    implements Serializable {
  private static final String ORDER = "order";
  private static final String ANSWER = "answer";

  /** Runs the fork that is described in a folder, and leaves the outcomes there. */
  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Fork fork = (Fork) read(folder.resolve(ORDER));
    write(folder.resolve(ANSWER), fork.run().toArray(Outcome[]::new));
    System.exit(0); // A failed case may have left threads.
  }

  /** Returns an outcome for each case, in order. */
  List<Outcome> run() throws Exception {
    Site site = new Site(Path.of(dir), Path.of(memoryDir), null);
    List<Outcome> outcomes = new ArrayList<>();
    for (Case each : cases) {
      try {
        outcomes.add(Session.measure(each, site, clocked));
      } catch (Exception | LinkageError failure) {
        outcomes.add(Outcome.Missing.of(failure));
        site.clear(); // It may have left a shared map half changed.
      }
    }
    site.clear();
    return outcomes;
  }

  List<Outcome> runInNewJvm(List<String> options) throws Exception {
    try (Scratch scratch = new Scratch(Path.of(dir));
        Scratch memory = new Scratch(Path.of(memoryDir))) {
      Path folder = scratch.path();
      write(
          folder.resolve(ORDER),
          new Fork(cases, clocked, folder.toString(), memory.path().toString()));
      ProcessBuilder builder =
          new ProcessBuilder(command(folder, options)).redirectErrorStream(true);
      builder.environment().putAll(Peers.ENVIRONMENT);
      Process process = builder.start();
      process.getInputStream().transferTo(System.err); // Standard output is for the report.
      int status = process.waitFor();
      if (status != 0) {
        Outcome failure = new Outcome.Missing("its JVM ended with status " + status, true);
        return cases.stream().map(each -> failure).toList();
      }
      return List.of((Outcome[]) read(folder.resolve(ANSWER)));
    }
  }

  private static List<String> command(Path folder, List<String> options) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    try (InputStream text = Fork.class.getResourceAsStream("fork.options")) {
      new String(Objects.requireNonNull(text).readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith("-"))
          .forEach(command::add);
    }
    command.add("-XX:+UnlockDiagnosticVMOptions");
    command.add("-XX:+UnlockExperimentalVMOptions");
    command.add("-XX:CompileCommandFile=" + CompilerHints.hintsFile());
    command.add("-Djava.io.tmpdir=" + folder); // For the native libraries that peers unpack.
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Fork.class.getName(), folder.toString()));
    return command;
  }

  private static void write(Path file, Serializable object) throws IOException {
    try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
      out.writeObject(object);
    }
  }

  private static Object read(Path file) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
      return in.readObject();
    }
  }
}
