package dev.memento.cli.output;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Where a command writes.
 *
 * @param out takes the results; unlike {@code System.out}, it throws if they cannot be written
 * @param err takes messages
 * @param charset that of text for people
 * @param outIsTerminal whether results would get in the way of a progress bar
 * @param progress makes what shows progress
 */
public record Streams(
    OutputStream out,
    PrintStream err,
    Charset charset,
    boolean outIsTerminal,
    Supplier<Progress> progress) {
  private static final Duration LONG_WORK = Duration.ofMillis(500);

  /** Returns the process's own. Java cannot tell which are terminals, so the launcher says. */
  public static Streams standard() {
    return new Streams(
        new FileOutputStream(FileDescriptor.out),
        System.err,
        Charset.forName(System.getProperty("native.encoding")),
        Boolean.getBoolean("memento.terminal.out"),
        () ->
            Boolean.getBoolean("memento.terminal.err")
                ? new TerminalProgress(System.err, LONG_WORK)
                : Progress.NONE);
  }

  /** Returns the results, as text. */
  public Lines results() {
    return new Lines(out, charset);
  }

  /** Returns the messages. */
  public Lines messages() {
    return new Lines(err, charset);
  }
}
