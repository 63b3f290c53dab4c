package dev.memento.stress.mutants;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;

/**
 * Where to look for a mutant first: where an earlier run caught it, here or as the resource {@code
 * leads.properties} has it, and where its neighbours were just caught. That only saves time; each
 * catch is made afresh.
 */
final class Leads {
  private static final int RECENT = 3;

  private final Path file;
  private final Properties earlier = new Properties();
  private final Deque<String> recent = new ArrayDeque<>();

  Leads(Path file) throws IOException {
    this.file = file;
    try (InputStream in = Leads.class.getResourceAsStream("leads.properties")) {
      earlier.load(Objects.requireNonNull(in));
    }
    if (Files.exists(file)) {
      try (Reader in = Files.newBufferedReader(file)) {
        earlier.load(in);
      }
    }
  }

  /** Returns all the searches, the likeliest first. */
  Set<String> order(Mutant mutant, Iterable<String> searches) {
    Set<String> ordered = new LinkedHashSet<>();
    String own = earlier.getProperty(mutant.name());
    if (own != null) {
      ordered.add(own);
      String subject = own.split(" ", 2)[0] + " ";
      for (String search : searches) {
        if (search.startsWith(subject)
            && search.endsWith(own.substring(own.lastIndexOf(' ') + 1))) {
          ordered.add(search); // A change to the library moves a catch to other seeds.
        }
      }
    }
    ordered.addAll(recent);
    searches.forEach(ordered::add);
    return ordered;
  }

  void caught(Mutant mutant, String search, boolean cheaply) throws IOException {
    if (cheaply) {
      recent.remove(search);
      recent.addFirst(search);
      if (recent.size() > RECENT) {
        recent.removeLast();
      }
    }
    earlier.setProperty(mutant.name(), search);
    Files.createDirectories(file.toAbsolutePath().getParent());
    try (Writer out = Files.newBufferedWriter(file)) {
      earlier.store(out, "The search that caught each mutant");
    }
  }
}
