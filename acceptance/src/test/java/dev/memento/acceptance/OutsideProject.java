package dev.memento.acceptance;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.stress.harness.Jdks;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The user's project, built by Maven outside the checkout from the installed artifacts. */
record OutsideProject(Path classes, List<Path> jars) {
  static OutsideProject buildIn(Path folder) throws IOException, InterruptedException {
    assertThat(folder.toRealPath().startsWith(Path.of("..").toRealPath()))
        .as("%s is inside the checkout", folder)
        .isFalse();
    copy(Path.of("src/outside"), folder);
    copy(Path.of("src/main"), folder.resolve("src/main"));
    Path log = folder.resolve("build.log");
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(property("maven.home"), "bin", "mvn").toString(),
            "--batch-mode",
            "--quiet",
            "--settings=settings.xml",
            "--global-settings=settings.xml",
            "--lax-checksums",
            "--update-snapshots", // Forgets what an earlier run could not find.
            "-Dmaven.repo.local=" + property("installed.repository"),
            "-Dmdep.outputFile=classpath.txt",
            goal("compiler", "compile"),
            goal("dependency", "build-classpath"));
    builder.environment().remove("MAVEN_ARGS");
    builder.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .put("PLUGIN_REPOSITORY", Path.of(property("plugin.repository")).toUri().toString());
    Process maven =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(maven.waitFor(5, MINUTES)).as("Maven ends").isTrue();
    } finally {
      maven.destroyForcibly();
    }
    assertThat(maven.exitValue()).as("%s", Files.readString(log)).isZero();
    return new OutsideProject(
        folder.resolve("target/classes"), readClassPath(folder.resolve("classpath.txt")));
  }

  static List<Path> readClassPath(Path file) throws IOException {
    return Stream.of(Files.readString(file).strip().split(File.pathSeparator))
        .map(Path::of)
        .toList();
  }

  /** Returns the command that starts the program. Only the shim needs options for the JVM. */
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
    List<String> path =
        Stream.concat(Stream.of(classes), jars.stream()).map(Path::toString).toList();
    command.add(modulePath ? "--module-path" : "--class-path");
    command.add(String.join(File.pathSeparator, path));
    command.add((modulePath ? "--module=example.pipeline/" : "") + "example.pipeline.Main");
    return command;
  }

  private static String goal(String plugin, String goal) {
    return "org.apache.maven.plugins:maven-%s-plugin:%s:%s"
        .formatted(plugin, property(plugin + ".plugin.version"), goal);
  }

  private static String property(String name) {
    assertThat(System.getProperty(name)).as("%s, which mvn verify sets", name).isNotNull();
    return System.getProperty(name);
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = to.resolve(from.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
  }
}
