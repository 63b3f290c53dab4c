package dev.memento.cli.commands;

import dev.memento.cli.offline.Findings;
import dev.memento.cli.output.Json;
import dev.memento.cli.output.Text;
import dev.memento.internal.pool.PoolImage;
import org.jspecify.annotations.Nullable;

/** The parts that the reports of several commands have. */
final class Reports {
  static final String OTHER_BOOT =
      "The pool was open without protection from power loss, and the machine may have restarted"
          + " since. Any change may be lost, which no check can show; only salvage() opens it.";

  private Reports() {}

  static String state(PoolImage image) {
    String log =
        image.logBytes() == 0 ? "" : ", with " + Text.size(image.logBytes()) + " of log to apply";
    return switch (image.left()) {
          case CLOSED -> "closed cleanly";
          case CRASHED -> "not closed";
          case CRASHED_THIS_BOOT -> "not closed, and not protected from power loss";
          case CRASHED_OTHER_BOOT -> "not closed, under another boot";
          case UNKNOWN -> "unknown";
        }
        + log;
  }

  static String name(@Nullable String name) {
    return name == null || name.isEmpty() ? "(name lost)" : Text.quote(name);
  }

  static String count(Findings findings) {
    return (findings.overflowed() ? "more than " : "")
        + Text.count(findings.list().size(), "finding");
  }

  static Json.Members withFindings(Json.Members object, Findings findings) {
    return object
        .with("damaged", !findings.isEmpty())
        .with("findings", findings.list().stream().map(Reports::toJson).toList())
        .with("moreFindings", findings.overflowed());
  }

  private static Json.Members toJson(Findings.Located it) {
    return Json.object()
        .with("part", it.part())
        .with("name", it.name())
        .with("offset", it.finding().offset())
        .with("problem", it.finding().problem());
  }
}
