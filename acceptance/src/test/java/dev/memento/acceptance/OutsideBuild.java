package dev.memento.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * The users' projects, built once for all tests, outside the checkout, on installed jars.
 *
 * <p>Those are the jars that this build has just made. With {@code -Dmemento.clone} they come from
 * {@code mvn install} in a clone of the latest commit, and so does the README; that takes minutes.
 */
final class OutsideBuild implements AutoCloseable {
  /** Supplies the build as a parameter. */
  static final class Shared implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == OutsideBuild.class;
    }

    @Override
    public OutsideBuild resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(OutsideBuild.class, type -> build(), OutsideBuild.class);
    }

    private static OutsideBuild build() {
      try {
        return new OutsideBuild();
      } catch (IOException | InterruptedException e) {
        throw new ParameterResolutionException("Cannot build the outside projects", e);
      }
    }
  }

  private final Path checkout = Path.of("..").toRealPath();
  private final Path folder = Files.createTempDirectory("memento-outside").toRealPath();
  private final Path projects = folder.resolve("projects");

  /** The checkout that the installed jars were built in. */
  private final Path origin;

  private OutsideBuild() throws IOException, InterruptedException {
    assertThat(folder.startsWith(checkout)).as("%s is inside the checkout", folder).isFalse();
    Path repository = Path.of(Tools.property("installed.repository"));
    if (Boolean.getBoolean("memento.clone")) {
      origin = folder.resolve("clone");
      repository = repository.resolveSibling("clone-repository");
      delete(repository.resolve("dev/memento"));
      Tools.cloneTo(origin, checkout);
      Tools.maven(origin, repository, "-Dmaven.test.skip=true", "install");
    } else {
      origin = checkout;
    }
    copy(Path.of("src/outside"), projects);
    copy(Path.of("src/main"), projects.resolve("pipeline/src/main"));
    Readme readme = Readme.in(origin);
    readme.pasteInto(projects.resolve("plain"), false);
    readme.pasteInto(projects.resolve("modular"), true);
    Tools.maven(
        projects,
        repository,
        "-Dmdep.outputFile=classpath.txt",
        Tools.goal("compiler", "compile"),
        Tools.goal("dependency", "build-classpath"));
  }

  /** Returns the program in {@code src/main}. */
  OutsideProject pipeline() throws IOException {
    return OutsideProject.in(projects.resolve("pipeline"));
  }

  /** Returns the README's example. */
  OutsideProject readme(boolean modular) throws IOException {
    return OutsideProject.in(projects.resolve(modular ? "modular" : "plain"));
  }

  /** Returns the file that was installed for one of the enclosing build's jars. */
  Path original(Path jar) throws IOException {
    Path real = jar.toRealPath();
    return real.startsWith(checkout) && real.getParent().endsWith("target")
        ? origin.resolve(checkout.relativize(real))
        : jar;
  }

  @Override
  public void close() throws IOException {
    delete(folder);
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

  private static void delete(Path tree) throws IOException {
    if (Files.exists(tree)) {
      try (Stream<Path> files = Files.walk(tree)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
