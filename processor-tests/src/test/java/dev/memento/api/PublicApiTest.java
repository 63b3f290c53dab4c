package dev.memento.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.cli.Main;
import dev.memento.cli.output.Streams;
import dev.memento.processor.MementoProcessor;
import dev.memento.processor.report.Tag;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the library, the processor and the command line to the committed listing. */
class PublicApiTest {
  private static final List<String> MODULES =
      List.of(
          "memento-core",
          "structures",
          "transactions",
          "testkit",
          "annotation-processor",
          "native");

  private static final Path CHECKOUT = Path.of(Files.isDirectory(Path.of("docs")) ? "." : "..");

  private static Exports exports;

  @BeforeAll
  static void read() throws IOException {
    exports =
        new Exports(MODULES.stream().map(it -> CHECKOUT.resolve(it + "/src/main/java")).toList());
  }

  @Test
  void isAsListed() throws IOException {
    List<String> actual = new ArrayList<>(exports.lines());
    actual.addAll(processor());
    actual.addAll(Commands.lines(Main.commandLine(Streams.standard()).getCommandSpec()));
    Path listing = CHECKOUT.resolve(Listing.FILE);
    if (Boolean.getBoolean(Listing.UPDATE)) {
      Files.writeString(listing, String.join("\n", actual) + "\n");
    }
    Listing.check(Files.readAllLines(listing), actual);
  }

  @Test
  void eachNameHasJavadoc() {
    assertThat(exports.undocumented()).isEmpty();
  }

  /**
   * A build file may name the processor's class and its options, and a script may match its tags.
   */
  private static List<String> processor() {
    String name = "processor " + MementoProcessor.class.getName();
    return Stream.concat(
            new MementoProcessor()
                .getSupportedOptions().stream().map(it -> name + ": option " + it),
            Stream.of(Tag.values()).map(it -> name + ": tag " + it))
        .sorted()
        .toList();
  }
}
