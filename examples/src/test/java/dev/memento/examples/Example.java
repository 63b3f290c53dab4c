package dev.memento.examples;

import dev.memento.acceptance.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Starts examples in JVMs of their own. */
public final class Example {
  /** How often a test kills at least. It goes on until a kill has caught work half done. */
  public static final int KILLS = Integer.getInteger("memento.kills", 4);

  public static final int MOST_KILLS = KILLS + 100;

  private Example() {}

  public static Run start(String name, Path pool, String... options) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(name, "--pool", pool.toString()));
    command.addAll(List.of(options));
    return new Run(command, Duration.ofMinutes(1));
  }
}
