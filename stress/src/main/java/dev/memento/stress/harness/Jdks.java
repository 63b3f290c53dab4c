package dev.memento.stress.harness;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the JDKs of this machine, for what the one that runs the build is too old for. */
public final class Jdks {
  /** The home of the JDK that this code runs on. */
  public static final Path CURRENT = Path.of(System.getProperty("java.home"));

  private static final Pattern VERSION = Pattern.compile("JAVA_VERSION=\"(\\d+)");

  private Jdks() {}

  /** Returns the home that {@code MEMENTO_JDK} names, or else the newest in the usual places. */
  public static Path newest() {
    String named = System.getenv("MEMENTO_JDK");
    if (named != null) {
      Verify.that(isJdk(Path.of(named)), "MEMENTO_JDK is not the home of a JDK", named);
      return Path.of(named);
    }
    String user = System.getProperty("user.home");
    return Stream.of(
            "/usr/lib/jvm",
            "/Library/Java/JavaVirtualMachines",
            user + "/.sdkman/candidates/java",
            user + "/.jdks")
        .map(folder -> new File(folder).listFiles())
        .filter(Objects::nonNull)
        .flatMap(Stream::of)
        .flatMap(home -> Stream.of(home.toPath(), home.toPath().resolve("Contents/Home")))
        .filter(home -> isJdk(home) && release(home) > Runtime.version().feature())
        .max(Comparator.comparingInt(Jdks::release))
        .orElse(CURRENT);
  }

  /** Returns the feature release of the JDK at {@code home}, such as 17. */
  public static int release(Path home) {
    try {
      Matcher version = VERSION.matcher(Files.readString(home.resolve("release")));
      return version.find() ? Integer.parseInt(version.group(1)) : 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isJdk(Path home) {
    return Files.isExecutable(home.resolve("bin/java")) && Files.exists(home.resolve("release"));
  }
}
