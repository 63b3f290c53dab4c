package dev.memento.acceptance;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs Git and Maven, neither of which goes to the network. */
final class Tools {
  private Tools() {}

  /** Clones what is committed in a checkout. */
  static void cloneTo(Path target, Path checkout) throws IOException, InterruptedException {
    run(
        new ProcessBuilder(
            "git", "clone", "--quiet", checkout.toUri().toString(), target.toString()),
        target.getParent());
  }

  /** Runs Maven on a local repository of its own, which it fills from the enclosing build's. */
  static void maven(Path project, Path repository, String... arguments)
      throws IOException, InterruptedException {
    Path settings = Path.of("src/outside/settings.xml").toAbsolutePath();
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(property("maven.home"), "bin", "mvn").toString(),
                "--batch-mode",
                "--quiet",
                "--settings=" + settings,
                "--global-settings=" + settings,
                "--lax-checksums",
                "--update-snapshots", // Forgets what an earlier run could not find.
                "-Dmaven.repo.local=" + repository));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeAll(List.of("MAVEN_ARGS", "MAVEN_PROJECTBASEDIR"));
    builder.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder
        .environment()
        .put("PLUGIN_REPOSITORY", Path.of(property("plugin.repository")).toUri().toString());
    run(builder, project);
  }

  /** Returns a plugin's goal, in the version that the enclosing build has. */
  static String goal(String plugin, String goal) {
    return "org.apache.maven.plugins:maven-%s-plugin:%s:%s"
        .formatted(plugin, property(plugin + ".plugin.version"), goal);
  }

  static String property(String name) {
    assertThat(System.getProperty(name)).as("%s, which mvn verify sets", name).isNotNull();
    return System.getProperty(name);
  }

  private static void run(ProcessBuilder builder, Path folder)
      throws IOException, InterruptedException {
    Path log = folder.resolve("build.log");
    Process tool =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(tool.waitFor(15, MINUTES)).as("%s ends", builder.command()).isTrue();
    } finally {
      tool.destroyForcibly();
    }
    assertThat(tool.exitValue()).as("%s", Files.readString(log)).isZero();
  }
}
