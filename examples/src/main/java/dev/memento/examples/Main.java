package dev.memento.examples;

import dev.memento.error.MementoException;
import dev.memento.examples.orders.OrdersCommand;
import dev.memento.examples.payments.PaymentsCommand;
import java.io.IOException;
import java.util.concurrent.CompletionException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** {@code ./memento example}. It exits with 0 on success, 1 on failure and 2 on wrong usage. */
@Command(
    name = "memento example",
    description = "Programs that can be killed at any instant and started again.",
    subcommands = {OrdersCommand.class, PaymentsCommand.class},
    showDefaultValues = true,
    scope = ScopeType.INHERIT)
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  /** Runs one example. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main()).setExecutionExceptionHandler(Main::explain);
  }

  private static int explain(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (!(cause instanceof MementoException || cause instanceof IOException)) {
      throw failure;
    }
    command.getErr().println("memento: " + cause.getMessage());
    return 1;
  }
}
