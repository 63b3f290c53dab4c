package dev.memento.stress.harness;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Starts JVMs like this one. */
public final class Jvm {
  /** A JVM announces each in its output, and the last would override a check's own flags. */
  private static final List<String> OPTION_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private Jvm() {}

  /** Describes a JVM that keeps all its files in {@code folder} and has one stream of output. */
  public static ProcessBuilder child(
      Path folder, List<String> flags, Class<?> main, List<String> args) {
    List<String> command = new ArrayList<>(List.of(tool("java"), "-cp", classPath()));
    command.addAll(List.of("-XX:-UsePerfData", "-Djava.io.tmpdir=" + folder.toAbsolutePath()));
    command.addAll(flags);
    command.add(main.getName());
    command.addAll(args);
    ProcessBuilder child = new ProcessBuilder(command);
    child.environment().keySet().removeAll(OPTION_VARIABLES);
    return child.directory(folder.toFile()).redirectErrorStream(true);
  }

  static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  private static String classPath() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .map(entry -> new File(entry).getAbsolutePath())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
