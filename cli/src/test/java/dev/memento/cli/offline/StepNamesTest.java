package dev.memento.cli.offline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StepNamesTest {
  private static final Pattern STEP =
      Pattern.compile("\\b(?:(?:structure|label),\\s*|step\\()\"(\\w+)\",");

  @Test
  void areThoseInTheLibrarysSources() throws IOException {
    Set<String> names = new TreeSet<>();
    for (String module : List.of("memento-core", "structures", "transactions")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src", "main", "java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          STEP.matcher(Files.readString(file)).results().forEach(it -> names.add(it.group(1)));
        }
      }
    }
    assertThat(StepNames.LIBRARY).containsExactlyElementsOf(names);
  }
}
