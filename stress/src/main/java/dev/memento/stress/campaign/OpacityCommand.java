package dev.memento.stress.campaign;

import dev.memento.stress.scenarios.Ground;
import dev.memento.stress.scenarios.TxPair;
import dev.memento.testkit.CrashKit;
import dev.memento.testkit.CrashTestFailure;
import dev.memento.testkit.Fault;
import dev.memento.transactions.Concurrency;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ./memento stress opacity}. */
@Command(
    name = "opacity",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Runs each pair of two-access transactions on three locations and three values, with every"
            + " schedule and fault within bounds, and checks dynamic durable opacity.")
public final class OpacityCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Parameters(description = "What to test, of ${COMPLETION-CANDIDATES}.")
  private List<Concurrency> kinds = List.of(Concurrency.values());

  @Option(names = "--on", description = "What the pool lies on: ${COMPLETION-CANDIDATES}.")
  private Ground ground = Ground.PMEM;

  @Option(names = "--preemptions", description = "The most preemptions in a run.")
  private int preemptions = 1;

  @Option(names = "--faults", description = "The most faults in a run.")
  private int faults = 1;

  @Option(names = "--fault", description = "A fault to try, of ${COMPLETION-CANDIDATES}.")
  private List<Fault> tried = List.of(Fault.POWER_CUT);

  @Option(names = "--together", description = "Puts preemptions and faults in the same runs.")
  private boolean together;

  @Option(names = "--steps", description = "Runs the transactions as steps of workers.")
  private boolean asSteps;

  @Option(names = "--every", paramLabel = "N", description = "Takes only every Nth pair.")
  private int every = 4;

  @Override
  public Integer call() {
    if (every < 1 || preemptions < 0 || faults < 0) {
      throw new ParameterException(
          spec.commandLine(), "--every must be at least 1, and the bounds at least 0");
    }
    PrintWriter out = spec.commandLine().getOut();
    List<TxPair> pairs = TxPair.all();
    for (Concurrency kind : kinds) {
      long runs = 0;
      int done = 0;
      for (int i = 0; i < pairs.size(); i += every, done++) {
        try {
          runs += search(pairs.get(i), kind);
        } catch (CrashTestFailure failure) {
          out.printf("%s%nThat is %s under %s.%n", failure.getMessage(), pairs.get(i), kind);
          return 1;
        }
      }
      out.printf("%-6s %,d of %,d pairs, %,d runs%n", kind, done, pairs.size(), runs);
    }
    out.println("All runs passed");
    return 0;
  }

  private long search(TxPair pair, Concurrency kind) {
    return together
        ? search(pair, kind, preemptions, faults)
        : search(pair, kind, preemptions, 0) + search(pair, kind, 0, faults);
  }

  private long search(TxPair pair, Concurrency kind, int maxPreemptions, int maxFaults) {
    CrashKit kit = ground.kit().faults(tried.toArray(new Fault[0]));
    return kit.checkExhaustively(maxPreemptions, maxFaults, pair.scenario(kind, asSteps)).runs();
  }
}
