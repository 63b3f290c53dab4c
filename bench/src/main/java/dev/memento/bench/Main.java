package dev.memento.bench;

import dev.memento.bench.harness.Findings;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Suite;
import dev.memento.bench.recovery.RecoverySuite;
import dev.memento.bench.side.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ./memento bench}. Progress goes to standard error, and Markdown to standard output. */
@Command(
    name = "memento bench",
    description = "Measures the library beside its peers, and prints the figures as Markdown.",
    sortOptions = false,
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:no target was missed by more than the error",
      "1:a benchmark failed",
      "2:wrong arguments",
      "3:a target was missed"
    })
public final class Main implements Callable<Integer> {
  private static final int MISSED = 3;
  private static final double LEAST_SCALE = 0.0001;
  private static final double GREATEST_SCALE = 100;

  /** The suites, by the names that select them. */
  enum Name {
    DISK(new DiskSuite()),
    QUEUES(new QueuesSuite()),
    RECOVERY(new RecoverySuite());

    @SuppressWarnings("ImmutableEnumChecker") // Suites have no state.
    final Suite suite;

    Name(Suite suite) {
      this.suite = suite;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Parameters(paramLabel = "SUITE", description = "Any of: ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Name> names = new ArrayList<>();

  @Option(names = "--quick", description = "Take about one minute a suite, not four.")
  private boolean quick;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "A folder on the disk to measure. Default: bench/target/data.")
  private Path dir = Path.of(System.getProperty("memento.home", "."), "bench", "target", "data");

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "Multiply every time and size by this. Default: 1.")
  private double scale = 1;

  @SuppressWarnings("UnusedVariable") // Picocli acts on it.
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  private boolean help;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  private Main() {}

  /** Runs the command and exits with its status. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true);
  }

  @Override
  public Integer call() throws Exception {
    CommandLine line = spec.commandLine();
    if (!(scale >= LEAST_SCALE && scale <= GREATEST_SCALE)) {
      throw new ParameterException(line, "--scale must be from 0.0001 to 100, not " + scale);
    }
    boolean missed = false;
    try (Scratch scratch = scratch()) {
      line.getOut().println(describeMachine());
      Settings settings = new Settings(scratch.path(), quick, scale, /* forked= */ true);
      for (Name name : names.isEmpty() ? EnumSet.allOf(Name.class) : EnumSet.copyOf(names)) {
        Findings report = name.suite.run(settings, line.getErr());
        line.getOut().printf("%n%s", report.markdown()).flush();
        missed |= report.missesATarget();
      }
    }
    return missed ? MISSED : 0;
  }

  private Scratch scratch() {
    try {
      return new Scratch(dir);
    } catch (IOException e) {
      throw new ParameterException(
          spec.commandLine(), "Cannot write in --dir " + dir + ": " + e, e);
    }
  }

  private String describeMachine() throws IOException {
    return String.format(
        Locale.ROOT,
        "Java %s, %s on %s, %d cores, files on %s; %s form at scale %s.",
        Runtime.version(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        Files.getFileStore(dir).type(),
        quick ? "quick" : "full",
        scale);
  }
}
