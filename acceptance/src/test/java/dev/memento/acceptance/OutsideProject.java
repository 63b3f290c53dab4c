package dev.memento.acceptance;

import dev.memento.stress.harness.Jdks;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One project of the {@link OutsideBuild}. */
record OutsideProject(Path classes, List<Path> jars) {
  static OutsideProject in(Path folder) throws IOException {
    return new OutsideProject(
        folder.resolve("target/classes"), readClassPath(folder.resolve("classpath.txt")));
  }

  static List<Path> readClassPath(Path file) throws IOException {
    return Stream.of(Files.readString(file).strip().split(File.pathSeparator))
        .map(Path::of)
        .toList();
  }

  /** Returns the command that starts the pipeline. Only the shim needs options for the JVM. */
  List<String> command(Path jdk, boolean modulePath, boolean shim, Path temp) {
    List<String> command = new ArrayList<>();
    command.add(jdk.resolve("bin/java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Djava.io.tmpdir=" + temp));
    if (shim) {
      command.add("--enable-native-access=" + (modulePath ? "jffi" : "ALL-UNNAMED"));
      if (Jdks.release(jdk) >= 23) {
        command.add("--sun-misc-unsafe-memory-access=allow");
      }
    }
    command.addAll(launch(modulePath, "example.pipeline", "example.pipeline.Main"));
    return command;
  }

  /** Returns the arguments of {@code java} that name the code and its main class. */
  List<String> launch(boolean modulePath, String module, String main) {
    String path =
        String.join(
            File.pathSeparator,
            Stream.concat(Stream.of(classes), jars.stream()).map(Path::toString).toList());
    return modulePath
        ? List.of("--module-path", path, "--module", module + '/' + main)
        : List.of("--class-path", path, main);
  }
}
