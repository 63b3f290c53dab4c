package dev.memento.stress.field;

import dev.memento.stress.harness.Check;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Options;
import dev.memento.stress.harness.Suite;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ./memento stress field}. Its checks have fixed sizes, so they take the time they need. */
@Command(
    name = "field",
    description =
        "Tries the faults of the field at full size, whatever --time says. Needs 6 GiB in --dir and 4 GiB of heap.")
public final class FieldCommand implements Callable<Integer> {
  private enum Case {
    CHURN,
    SIZES,
    CROWD,
    OPENS,
    DISK,
    NOEXEC
  }

  @Mixin private Options options = new Options();

  @Parameters(paramLabel = "CASE", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Case> cases = List.of(Case.values());

  @Override
  public Integer call() throws IOException, InterruptedException {
    return new Suite(options, Options.WHOLE_RUN)
        .run(cases.stream().map(FieldCommand::check).toList());
  }

  private static Check check(Case which) {
    return switch (which) {
      case CHURN -> new Churn();
      case SIZES -> new Sizes();
      case CROWD -> new Crowd(100_000, 100_000, Mode.available());
      case OPENS -> new Opens(1_000);
      case DISK -> new FullDisk();
      case NOEXEC -> new Noexec();
    };
  }
}
