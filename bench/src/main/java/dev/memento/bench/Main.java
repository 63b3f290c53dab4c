package dev.memento.bench;

import dev.memento.bench.harness.Case;
import dev.memento.bench.harness.Findings;
import dev.memento.bench.harness.JmhSuite;
import dev.memento.bench.harness.Settings;
import dev.memento.bench.harness.Suite;
import dev.memento.bench.recovery.RecoverySuite;
import dev.memento.bench.side.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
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
  private static final Path TARGET =
      Path.of(System.getProperty("memento.home", "."), "bench", "target");
  private static final int FAILED = 1;
  private static final int MISSED = 3;
  private static final double LEAST_SCALE = 0.0001;
  private static final double GREATEST_SCALE = 100;

  /** The suites, by the names that select them. */
  enum Name {
    TARGETS(new TargetsSuite()),
    SCALING(new ScalingSuite()),
    DISK(new DiskSuite()),
    QUEUES(new QueuesSuite()),
    MAPS(new MapsSuite()),
    PRIMITIVES(new PrimitivesSuite()),
    TRANSACTIONS(new TransactionsSuite()),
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

  @Option(names = "--quick", description = "Take one fork, and a quarter of every time and size.")
  private boolean quick;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "A folder on the disk to measure. Default: bench/target/data.")
  private Path dir = TARGET.resolve("data");

  @Option(
      names = "--memory-dir",
      paramLabel = "DIR",
      description = "A folder on tmpfs, for persistent memory and PROCESS_SAFE. Default: /dev/shm.")
  private Path memoryDir = Path.of("/dev/shm");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the tables and charts. Default: bench/target/report.")
  private Path out = TARGET.resolve("report");

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Run only the cases in whose names this is found.")
  private Pattern only = Pattern.compile("");

  @Option(names = "--list", description = "Print the names of the cases, and run nothing.")
  private boolean list;

  @Option(
      names = "--jvm-option",
      paramLabel = "OPTION",
      description = "Give this to each case's JVM, such as a profiler. May be repeated.")
  private List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "Below 1, multiply every time and size by this; above, the forks. Default: 1.")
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
    try (Scratch disk = scratch("--dir", dir);
        Scratch memory = scratch("--memory-dir", memoryDir)) {
      Thread sweeper = new Thread(() -> sweep(disk, memory));
      Runtime.getRuntime().addShutdownHook(sweeper);
      try {
        return run(
            new Settings(
                disk.path(), memory.path(), quick, scale, only, jvmOptions, /* forked= */ true));
      } finally {
        Runtime.getRuntime().removeShutdownHook(sweeper);
      }
    }
  }

  private int run(Settings settings) throws Exception {
    CommandLine line = spec.commandLine();
    Map<Name, List<Case>> chosen = choose(settings);
    if (list) {
      chosen.forEach(
          (name, cases) -> cases.forEach(each -> line.getOut().println(name + "  " + each.name())));
      return 0;
    }
    scratch("--out", out).close(); // Better to find out now than after a suite.
    String machine = describeMachine();
    line.getOut().println(machine);
    boolean failed = false;
    boolean missed = false;
    for (Name name : chosen.keySet()) {
      long began = System.nanoTime();
      Findings findings = name.suite.run(settings, line.getErr());
      line.getErr().printf("%s took %.0f s%n", name, (System.nanoTime() - began) / 1e9).flush();
      line.getOut().printf("%n%s", findings.markdown()).flush();
      write(name, machine, findings);
      failed |= findings.hasFailures();
      missed |= findings.missesATarget();
    }
    if (failed) {
      return FAILED;
    }
    return missed ? MISSED : 0;
  }

  /** Returns the suites to run, and their cases. One that has no cases cannot be filtered. */
  private Map<Name, List<Case>> choose(Settings settings) throws IOException {
    Map<Name, List<Case>> chosen = new LinkedHashMap<>();
    for (Name name : names.isEmpty() ? EnumSet.allOf(Name.class) : EnumSet.copyOf(names)) {
      List<Case> cases =
          name.suite instanceof JmhSuite suite
              ? suite.plan(settings).only(only).cases()
              : List.of();
      if (!cases.isEmpty() || only.pattern().isEmpty()) {
        chosen.put(name, cases);
      }
    }
    if (chosen.isEmpty()) {
      throw new ParameterException(
          spec.commandLine(), "No case matches --only " + only + "; --list prints their names");
    }
    return chosen;
  }

  private void write(Name name, String machine, Findings findings) throws IOException {
    StringBuilder page = new StringBuilder(findings.markdown() + "\n" + machine + "\n");
    for (Map.Entry<String, String> chart : findings.charts().entrySet()) {
      String file = name + "-" + chart.getKey() + ".svg";
      Files.writeString(out.resolve(file), chart.getValue());
      page.append("\n![").append(chart.getKey()).append("](").append(file).append(")\n");
    }
    Files.writeString(out.resolve(name + ".md"), page);
  }

  private Scratch scratch(String option, Path parent) {
    try {
      return new Scratch(parent);
    } catch (IOException e) {
      throw new ParameterException(
          spec.commandLine(), "Cannot write in " + option + " " + parent + ": " + e, e);
    }
  }

  /** After an interrupt, since files on tmpfs would go on taking memory. */
  private static void sweep(Scratch disk, Scratch memory) {
    try (disk;
        memory) {
      for (ProcessHandle child : ProcessHandle.current().children().toList()) {
        child.destroyForcibly();
        child.onExit().join();
      }
    } catch (IOException | UncheckedIOException e) {
      System.err.println("Files may be left in " + disk.path() + " and " + memory.path());
    }
  }

  private String describeMachine() throws IOException {
    return String.format(
        Locale.ROOT,
        "Java %s, %s on %s, %d cores; disk files on %s, the others on %s; %s form at scale %s."
            + " Persistent memory is emulated.",
        Runtime.version(),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        Files.getFileStore(dir).type(),
        Files.getFileStore(memoryDir).type(),
        quick ? "quick" : "full",
        scale);
  }
}
