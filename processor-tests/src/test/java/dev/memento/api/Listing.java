package dev.memento.api;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** Compares the public API with its committed listing. */
final class Listing {
  static final String FILE = "docs/public-api.txt";
  static final String UPDATE = "memento.api.update";

  private Listing() {}

  /** Throws unless both have the same lines, saying which differ and what to do. */
  static void check(List<String> listed, List<String> actual) {
    String gone = missing("- ", listed, actual);
    String added = missing("+ ", actual, listed);
    if (gone.isEmpty() && added.isEmpty()) {
      return;
    }
    throw new AssertionError(
        """
        The public API differs from %s:
        %s%s
        %s
        If the change is meant, rewrite the listing with this command, and commit it:
          mvn package -pl processor-tests -am -Dtest=PublicApiTest -Dsurefire.failIfNoSpecifiedTests=false -D%s
        """
            .formatted(
                FILE,
                gone,
                added,
                gone.isEmpty()
                    ? "What is added has to be kept for good."
                    : "What is removed or changed can break programs written against a release.",
                UPDATE));
  }

  private static String missing(String mark, List<String> lines, List<String> from) {
    return lines.stream()
        .filter(line -> !from.contains(line))
        .map(line -> mark + line + "\n")
        .collect(joining());
  }
}
