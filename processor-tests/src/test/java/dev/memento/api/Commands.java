package dev.memento.api;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lists what a script can depend on: commands, flags, parameters and exit codes. */
final class Commands {
  private Commands() {}

  static List<String> lines(CommandSpec command) {
    String name = "command " + command.qualifiedName();
    List<String> lines = new ArrayList<>(List.of(name));
    for (OptionSpec option : command.options()) {
      for (String flag : option.names()) {
        lines.add(name + ": " + flag + " " + values(option));
      }
    }
    command
        .positionalParameters()
        .forEach(it -> lines.add(name + ": parameter " + it.index() + " " + values(it)));
    command
        .usageMessage()
        .exitCodeList()
        .keySet()
        .forEach(code -> lines.add(name + ": exit code " + code));
    command.subcommands().values().forEach(it -> lines.addAll(lines(it.getCommandSpec())));
    return lines.stream().sorted().toList();
  }

  private static String values(ArgSpec argument) {
    return "takes "
        + argument.arity()
        + " "
        + argument.auxiliaryTypes()[0].getSimpleName()
        + (argument.isMultiValue() ? ", repeatable" : "")
        + (argument.required() ? ", required" : "");
  }
}
