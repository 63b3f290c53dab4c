package dev.memento.cli;

import dev.memento.cli.commands.CompactCommand;
import dev.memento.cli.commands.ExportCommand;
import dev.memento.cli.commands.InspectCommand;
import dev.memento.cli.commands.VerifyCommand;
import dev.memento.cli.demo.DemoCommand;
import dev.memento.cli.output.Streams;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** What the launcher runs. It exits with 0 on success and 2 on wrong usage. */
@Command(
    name = "memento",
    description = "Concurrent collections that live in a file.",
    subcommands = DemoCommand.class,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT)
public final class Main {
  private Main() {}

  /** Runs one command. */
  public static void main(String[] args) {
    System.exit(run(Streams.standard(), args));
  }

  static int run(Streams streams, String... args) {
    return commandLine(streams).execute(args);
  }

  /** Returns all the commands, ready to run or to be listed. */
  public static CommandLine commandLine(Streams streams) {
    return new CommandLine(new Main())
        .addSubcommand(new InspectCommand(streams))
        .addSubcommand(new VerifyCommand(streams))
        .addSubcommand(new ExportCommand(streams))
        .addSubcommand(new CompactCommand(streams))
        .setExpandAtFiles(false) // A pool's name may begin with an at sign.
        .setOut(new PrintWriter(streams.out(), true, streams.charset()))
        .setErr(new PrintWriter(streams.err(), true, streams.charset()))
        .setParameterExceptionHandler(
            (wrong, given) -> {
              streams.messages().add("memento: " + wrong.getMessage());
              wrong.getCommandLine().usage(wrong.getCommandLine().getErr());
              return ExitCode.USAGE;
            });
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"memento " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
