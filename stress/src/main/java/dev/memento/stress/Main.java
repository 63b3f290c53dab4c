package dev.memento.stress;

import dev.memento.stress.campaign.CrashesCommand;
import dev.memento.stress.campaign.OpacityCommand;
import dev.memento.stress.field.FieldCommand;
import dev.memento.stress.fuzz.FuzzCommand;
import dev.memento.stress.growth.GrowthCommand;
import dev.memento.stress.harness.Check;
import dev.memento.stress.harness.Options;
import dev.memento.stress.harness.Suite;
import dev.memento.stress.jcstress.JcstressCheck;
import dev.memento.stress.kills.KillsCheck;
import dev.memento.stress.mutants.MutantsCommand;
import dev.memento.stress.space.SpaceCheck;
import dev.memento.stress.threads.ThreadsCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * {@code ./memento stress}. Without a subcommand it runs those that are {@link Check}s, in the
 * order listed. Any other picocli command may be listed too, and runs only by name.
 */
@Command(
    name = "memento stress",
    description =
        "Tests the library under crashes and races. With no command, runs space, threads, kills and jcstress.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"0:all passed", "1:a failure or a hang", "2:wrong arguments"},
    subcommands = {
      SpaceCheck.class,
      ThreadsCheck.class,
      KillsCheck.class,
      JcstressCheck.class,
      GrowthCommand.class,
      FieldCommand.class,
      FuzzCommand.class,
      CrashesCommand.class,
      OpacityCommand.class,
      MutantsCommand.class
    })
public final class Main implements Callable<Integer> {
  @Mixin private Options options = new Options();

  private final List<Check> checks = new ArrayList<>();

  private Main() {}

  /** Runs the command and exits with its status, whatever threads a hang has left. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    Main main = new Main();
    CommandLine line = new CommandLine(main);
    for (CommandLine subcommand : line.getSubcommands().values()) {
      if (subcommand.getCommandSpec().userObject() instanceof Check check) {
        main.checks.add(check);
      }
    }
    return line.setCaseInsensitiveEnumValuesAllowed(true).setExecutionStrategy(Main::execute);
  }

  @Override
  public Integer call() throws Exception {
    return new Suite(options, Options.WHOLE_RUN).run(checks);
  }

  private static int execute(ParseResult parsed) {
    if (parsed.hasSubcommand() && !parsed.matchedOptions().isEmpty()) {
      throw new ParameterException(
          parsed.commandSpec().commandLine(),
          "Put the options after \"" + parsed.subcommand().commandSpec().name() + '"');
    }
    return new CommandLine.RunLast().execute(parsed);
  }
}
