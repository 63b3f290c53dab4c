package dev.memento.bench.harness;

import java.util.List;
import java.util.regex.Pattern;

/** The cases to measure, in the order in which they run, and the comparisons among them. */
public record Plan(String title, List<Case> cases, List<Comparison> comparisons) {
  /** Returns the cases in whose names the pattern is found, and the comparisons among those. */
  public Plan only(Pattern pattern) {
    List<Case> kept = cases.stream().filter(each -> pattern.matcher(each.name()).find()).toList();
    return new Plan(
        title,
        kept,
        comparisons.stream()
            .filter(each -> kept.contains(each.subject()) && kept.contains(each.baseline()))
            .toList());
  }
}
