package dev.memento.stress.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.memento.cli.commands.VerifyCommand;
import dev.memento.cli.output.Progress;
import dev.memento.cli.output.Streams;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import picocli.CommandLine;

/** {@code ./memento verify}, in this JVM. */
public final class Soundness {
  private Soundness() {}

  /** Fails unless each block of a pool that is not open is whole, and each invariant holds. */
  public static void check(Path pool) {
    var output = new ByteArrayOutputStream();
    var streams =
        new Streams(
            output, new PrintStream(output, true, UTF_8), UTF_8, false, () -> Progress.NONE);
    int status = new CommandLine(new VerifyCommand(streams)).execute(pool.toString());
    Verify.that(status == 0, "The pool does not pass verify", output.toString(UTF_8));
  }
}
