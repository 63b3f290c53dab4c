package dev.memento.stress.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the part of a check that needs another JDK or a file system of its own. */
final class Children {
  static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  private Children() {}

  /** Runs a child that must succeed, and returns its lines. Each counts as progress. */
  static List<String> run(ProcessBuilder child, Trial trial)
      throws IOException, InterruptedException {
    Process process = child.start();
    List<String> lines = new ArrayList<>();
    try (BufferedReader output = process.inputReader(UTF_8)) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        lines.add(line);
        trial.report(line);
      }
    }
    Verify.that(process.waitFor() == 0, "The child failed:\n" + String.join("\n", lines));
    return lines;
  }

  /** Like {@link #run}, but returns only the last line. */
  static String summary(ProcessBuilder child, Trial trial)
      throws IOException, InterruptedException {
    List<String> lines = run(child, trial);
    return lines.get(lines.size() - 1);
  }

  /** Returns whether {@link #onTmpfs} works here: on Linux, where users may have namespaces. */
  static boolean canMount(Path folder) throws InterruptedException {
    try {
      return onTmpfs(folder, "rw", new ProcessBuilder("true")).start().waitFor() == 0;
    } catch (IOException noTool) {
      return false;
    }
  }

  /** Has a child find a new tmpfs at {@code folder}. It alone sees that, which ends with it. */
  static ProcessBuilder onTmpfs(Path folder, String options, ProcessBuilder child) {
    String script = "mount -t tmpfs -o " + options + " x \"$0\" && exec \"$@\"";
    List<String> command = new ArrayList<>(List.of("unshare", "-rm", "sh", "-c", script));
    command.add(folder.toString());
    command.addAll(child.command());
    return child.command(command);
  }
}
