package dev.memento.stress.mutants;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** All mutants, and the arguments for those that are harmless. The lists are resources. */
final class Catalogue {
  private Catalogue() {}

  /** Returns each dropped call and each seeded bug, for the checkout at {@code home}. */
  static List<Mutant> mutants(Path home) throws IOException {
    List<Mutant> mutants = new ArrayList<>(DroppedCall.all());
    mutants.addAll(seededBugs(home));
    return mutants;
  }

  static List<SeededBug> seededBugs(Path home) throws IOException {
    List<SeededBug> bugs = new ArrayList<>();
    for (List<String> lines : paragraphs("seeded-bugs.txt")) {
      if (lines.size() != 4 || !lines.get(2).startsWith("- ") || !lines.get(3).startsWith("+")) {
        throw new IOException("A seeded bug is a name, a class, a - line and a + line: " + lines);
      }
      bugs.add(
          new SeededBug(
              lines.get(0),
              sourceOf(home, lines.get(1)),
              lines.get(2).substring(2),
              lines.get(3).substring(1)));
    }
    return bugs;
  }

  /** Returns the names of harmless mutants, each with its reason. */
  static Map<String, String> harmless() throws IOException {
    Map<String, String> reasons = new LinkedHashMap<>();
    for (List<String> lines : paragraphs("harmless.txt")) {
      reasons.put(lines.get(0), String.join(" ", lines.subList(1, lines.size())));
    }
    return reasons;
  }

  private static Path sourceOf(Path home, String className) {
    String module =
        switch (className.split("\\.", 2)[0]) {
          case "collections", "procedures" -> "structures";
          case "transactions" -> "transactions";
          default -> "memento-core";
        };
    return home.resolve(module)
        .resolve("src/main/java/dev/memento/" + className.replace('.', '/') + ".java");
  }

  private static List<List<String>> paragraphs(String resource) throws IOException {
    try (InputStream in = Objects.requireNonNull(Catalogue.class.getResourceAsStream(resource))) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      return List.of(text.split("\\R\\R")).stream()
          .map(paragraph -> paragraph.lines().filter(line -> !line.startsWith("#")).toList())
          .filter(lines -> !lines.isEmpty())
          .toList();
    }
  }
}
