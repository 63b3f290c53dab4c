package dev.memento.bench.harness;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What came of a plan's cases, and their ratios. */
public record Report(Plan plan, Map<Case, Outcome> outcomes) implements Findings {
  private static final Figure MICROS_IN_A_SECOND = new Figure(1e6, 0);

  @Override
  public boolean missesATarget() {
    return ratios().stream().anyMatch(Ratio::isMissed);
  }

  @Override
  public boolean hasFailures() {
    return outcomes.values().stream()
        .anyMatch(each -> each instanceof Outcome.Missing missing && missing.failed());
  }

  /** Returns a heading, a table of ratios, a table of figures, and what did not run. */
  @Override
  public String markdown() {
    List<String> lines = new ArrayList<>(List.of("## " + plan.title()));
    if (!ratios().isEmpty()) {
      lines.add("");
      lines.add(row("Work", "Side", "Against", "Times as fast", "Target", "Verdict"));
      lines.add("|---|---|---|--:|--:|---|");
      ratios().forEach(each -> lines.add(ratioRow(each)));
    }
    lines.add("");
    lines.add(
        "| Work | Side | Threads | Operations a second | Microseconds each | p99.9, us"
            + " | Longest, us | Fences | Heap bytes | The benchmark's boxes |");
    lines.add("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    measured().forEach((each, figures) -> lines.add(figureRow(each, figures)));
    Set<String> notes = new LinkedHashSet<>();
    for (Case each : plan.cases()) {
      if (outcomes.get(each) instanceof Outcome.Missing missing) {
        String what = missing.failed() ? each.name() + " FAILED" : each.side() + " did not run";
        notes.add("- " + what + ": " + missing.reason());
      }
    }
    if (!notes.isEmpty()) {
      lines.add("");
      lines.addAll(notes);
    }
    return String.join("\n", lines) + "\n";
  }

  @Override
  public Map<String, String> charts() {
    Map<String, String> charts = new LinkedHashMap<>();
    List<Ratio> targeted = ratios().stream().filter(each -> each.target().isPresent()).toList();
    if (!targeted.isEmpty()) {
      charts.put("ratios", RatioChart.draw(plan.title(), targeted));
    }
    Map<Case, Double> rates = new LinkedHashMap<>();
    measured().forEach((each, figures) -> rates.put(each, figures.rate().mean()));
    ThreadChart.draw(plan.title(), rates).ifPresent(svg -> charts.put("threads", svg));
    return charts;
  }

  /** Returns the cases that have figures, with those of one work together. */
  private Map<Case, Outcome.Measured> measured() {
    List<String> works = plan.cases().stream().map(Case::work).distinct().toList();
    Map<Case, Outcome.Measured> measured = new LinkedHashMap<>();
    for (String work : works) {
      for (Case each : plan.cases()) {
        if (each.work().equals(work) && outcomes.get(each) instanceof Outcome.Measured figures) {
          measured.put(each, figures);
        }
      }
    }
    return measured;
  }

  private List<Ratio> ratios() {
    List<Ratio> ratios = new ArrayList<>();
    for (Comparison each : plan.comparisons()) {
      if (outcomes.get(each.subject()) instanceof Outcome.Measured subject
          && outcomes.get(each.baseline()) instanceof Outcome.Measured baseline) {
        ratios.add(new Ratio(each, subject.rate().over(baseline.rate())));
      }
    }
    return ratios;
  }

  private static String ratioRow(Ratio ratio) {
    Case subject = ratio.comparison().subject();
    return row(
        subject.work(),
        subject.sideAndThreads(),
        ratio.against(),
        ratio.figure().format(2),
        ratio.target().isPresent() ? Double.toString(ratio.target().getAsDouble()) : "",
        ratio.verdict());
  }

  private static String figureRow(Case subject, Outcome.Measured figures) {
    return row(
        subject.work(),
        subject.side(),
        Integer.toString(subject.threads()),
        figures.rate().format(0),
        MICROS_IN_A_SECOND.over(figures.rate()).format(3),
        number("%,.2f", figures.tailNanos() / 1e3),
        number("%,.0f", figures.longestNanos() / 1e3),
        number("%.2f", figures.fences()),
        number("%,.1f", figures.heapBytes()),
        number("%.1f", figures.boxBytes()));
  }

  private static String number(String format, double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, format, value);
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |";
  }
}
