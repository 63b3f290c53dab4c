package dev.memento.bench.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** A plan's figures, in operations a second, and their ratios. */
public record Report(Plan plan, Map<Case, Figure> rates) implements Findings {
  private static final Figure MICROS_IN_A_SECOND = new Figure(1e6, 0);

  @Override
  public boolean missesATarget() {
    return plan.comparisons().stream()
        .anyMatch(
            each ->
                each.target().isPresent() && ratio(each).surelyMisses(each.target().getAsDouble()));
  }

  /** Returns a heading, a table of figures and a table of ratios. */
  @Override
  public String markdown() {
    List<String> lines = new ArrayList<>();
    lines.add("## " + plan.title());
    lines.add("");
    lines.add(row("Work", "Side", "Threads", "Operations a second", "Microseconds each"));
    lines.add("|---|---|--:|--:|--:|");
    for (Case each : plan.cases()) {
      Figure rate = rate(each);
      lines.add(
          row(
              each.work(),
              each.side(),
              Integer.toString(each.threads()),
              rate.format(0),
              MICROS_IN_A_SECOND.over(rate).format(3)));
    }
    lines.add("");
    lines.add(row("Work", "Side", "Against", "Times as fast", "Target", "Verdict"));
    lines.add("|---|---|---|--:|--:|---|");
    for (Comparison each : plan.comparisons()) {
      lines.add(ratioRow(each));
    }
    return String.join("\n", lines) + "\n";
  }

  private String ratioRow(Comparison comparison) {
    Figure ratio = ratio(comparison);
    OptionalDouble target = comparison.target();
    return row(
        comparison.subject().work(),
        comparison.subject().sideAndThreads(),
        comparison.baseline().sideAndThreads(),
        ratio.format(2),
        target.isPresent() ? Double.toString(target.getAsDouble()) : "",
        target.isPresent() ? verdict(ratio, target.getAsDouble()) : "");
  }

  private static String verdict(Figure ratio, double target) {
    if (ratio.surelyReaches(target)) {
      return "met";
    }
    return ratio.surelyMisses(target) ? "MISSED" : "within the error";
  }

  private Figure ratio(Comparison comparison) {
    return rate(comparison.subject()).over(rate(comparison.baseline()));
  }

  private Figure rate(Case wanted) {
    Figure rate = rates.get(wanted);
    if (rate == null) {
      throw new IllegalArgumentException("not measured: " + wanted);
    }
    return rate;
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |";
  }
}
