package dev.memento.examples.orders;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.memento.Durability;
import dev.memento.Pool;
import java.nio.file.Path;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs the {@link Pipeline} with one shop and two clerks, and shows how far they have come. */
@Command(
    name = "orders",
    description =
        "Count and forward orders. Kill it as often as you like: each run carries on, and the"
            + " tallies come out the same.")
public final class OrdersCommand implements Runnable {
  @Spec
  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  private CommandSpec spec;

  @Option(names = "--pool", paramLabel = "FILE", description = "Where it keeps everything.")
  private Path file = Path.of("orders.pool");

  @Option(names = "--orders", paramLabel = "N", description = "How many, over all runs.")
  private long orders = 100_000;

  @Option(names = "--durability", paramLabel = "MODE", description = "${COMPLETION-CANDIDATES}.")
  private Durability durability = Durability.POWER_SAFE;

  @Override
  public void run() {
    if (orders < 0) {
      throw new ParameterException(spec.commandLine(), "--orders must be 0 or more, not " + orders);
    }
    try (Pool pool = Pool.builder(file).durability(durability).open()) {
      Pipeline pipeline = new Pipeline(pool);
      pool.stats()
          .unfinishedOperations()
          .forEach((worker, id) -> System.out.println("Resuming " + worker + " at " + id));
      System.out.println("Opened " + file + " with " + pipeline.shipping.size() + " forwarded");

      var shop = pool.supervise("shop", worker -> pipeline.runShop(worker, orders));
      var first = pool.supervise("clerk-1", worker -> pipeline.runClerk(worker, shop));
      var second = pool.supervise("clerk-2", worker -> pipeline.runClerk(worker, shop));
      var done = CompletableFuture.allOf(shop, first, second).thenApply(all -> true);
      while (!done.copy().completeOnTimeout(false, 1, SECONDS).join()) {
        System.out.printf("%,d forwarded%n", pipeline.shipping.size());
      }
      new TreeMap<>(pipeline.tallies).forEach(OrdersCommand::print);
    }
  }

  private static void print(String customer, Tally tally) {
    System.out.printf("%-8s %,11d orders %,15d cents%n", customer, tally.orders(), tally.cents());
  }
}
