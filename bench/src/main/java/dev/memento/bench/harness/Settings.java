package dev.memento.bench.harness;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * How a run is made.
 *
 * @param dir where the files on a disk go
 * @param memoryDir where those go that should be in memory
 * @param quick whether to take a quarter of every time and size, and one fork
 * @param scale below 1, multiplies every time and size; above, the number of forks
 * @param only chooses the cases in whose names it is found
 * @param jvmOptions more options for the measured JVMs
 * @param forked whether cases run in JVMs of their own; only tests do without
 */
public record Settings(
    Path dir,
    Path memoryDir,
    boolean quick,
    double scale,
    Pattern only,
    List<String> jvmOptions,
    boolean forked) {
  /** Returns a time or size for this run, which is at least 1. */
  public int scaled(int amount) {
    return (int) Math.max(1, Math.round(amount * Math.min(1, scale) * (quick ? 0.25 : 1)));
  }

  /** Returns a number of forks or rounds for this run. */
  public int repeats(int usual) {
    return (int) Math.round((quick ? 1 : usual) * Math.max(1, scale));
  }
}
