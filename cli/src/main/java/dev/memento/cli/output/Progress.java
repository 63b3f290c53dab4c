package dev.memento.cli.output;

/** Hears how long work is getting on. */
public interface Progress extends AutoCloseable {
  /** Shows nothing. */
  Progress NONE = new Progress() {};

  /** Ends the phase before, and begins one of at most so many bytes. */
  default void begin(String phase, long bytes) {}

  /** Adds to the bytes that are done. */
  default void advance(long bytes) {}

  /** Ends the last phase, and leaves the terminal as it was. */
  @Override
  default void close() {}
}
