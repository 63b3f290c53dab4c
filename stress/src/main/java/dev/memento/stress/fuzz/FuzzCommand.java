package dev.memento.stress.fuzz;

import dev.memento.stress.harness.Check;
import dev.memento.stress.harness.Options;
import dev.memento.stress.harness.Suite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ./memento stress fuzz}. */
@Command(
    name = "fuzz",
    description =
        "Has Jazzer damage pools and encodings, and checks their readers. It is faster with a --dir in memory.")
public final class FuzzCommand implements Callable<Integer> {
  @Mixin private Options options = new Options();

  @Parameters(paramLabel = "TARGET", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Target> targets = List.of(Target.values());

  @Option(
      names = "--input",
      paramLabel = "FILE",
      description = "Tries only this input, such as the crash-* file of a failed run.")
  private @Nullable Path input;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (input != null && !Files.isRegularFile(input)) {
      System.err.println("'" + input + "' is not a file");
      return 2;
    }
    Duration each = options.timeOr(Options.WHOLE_RUN).dividedBy(targets.size());
    return new Suite(options, Options.WHOLE_RUN)
        .run(targets.stream().<Check>map(target -> new FuzzCheck(target, each, input)).toList());
  }
}
