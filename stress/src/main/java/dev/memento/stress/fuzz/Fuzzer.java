package dev.memento.stress.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What Jazzer calls, by these names. It keeps its pool in the current folder. */
public final class Fuzzer {
  private static Target target = Target.HEADER;
  private static @Nullable PoolTargets pools;

  private Fuzzer() {}

  /** Takes the name of a {@link Target}. */
  public static void fuzzerInitialize(String[] args) throws IOException {
    target = Target.valueOf(args[0]);
    pools = new PoolTargets(Path.of("").toAbsolutePath());
    CodecTarget.run(new Choices(new byte[] {1})); // Or an input is charged for loading classes.
  }

  /** Tries one input. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    target.run(Objects.requireNonNull(pools), input);
  }
}
