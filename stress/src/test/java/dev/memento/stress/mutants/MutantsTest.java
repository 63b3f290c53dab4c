package dev.memento.stress.mutants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Keeps the mutation run in working order; the run itself is too long for the build. */
class MutantsTest {
  private static final Path HOME = Path.of("..");

  private final StringWriter output = new StringWriter();

  @BeforeAll
  static void findTheCheckout() {
    System.setProperty("memento.home", HOME.toString());
  }

  @Test
  void eachSeededBugStillApplies() throws IOException {
    List<SeededBug> bugs = Catalogue.seededBugs(HOME);

    assertThat(bugs).hasSizeGreaterThan(20);
    for (SeededBug bug : bugs) {
      assertThat(bug.mutatedSource()).as(bug.name()).isNotEqualTo(Files.readString(bug.source()));
    }
  }

  @Test
  void aSeededBugThatNoLongerAppliesIsAnError() throws IOException {
    SeededBug stale =
        new SeededBug("stale", Catalogue.seededBugs(HOME).get(0).source(), "gone()", "");

    assertThatThrownBy(stale::classes).hasMessageContaining("out of date");
  }

  @Test
  void namesAreUniqueAndEachExcuseIsForAMutant() throws IOException {
    assertThat(Catalogue.mutants(HOME))
        .extracting(Mutant::name)
        .doesNotHaveDuplicates()
        .containsAll(Catalogue.harmless().keySet());
  }

  @Test
  void catchesADroppedFence() {
    assertThat(run("--only", "DetectableCas.install")).isZero();
    assertThat(output.toString())
        .contains("violated")
        .endsWith("1 of 1 mutants caught%n".formatted());
  }

  @Test
  void reportsASurvivor() {
    assertThat(run("--only", "A scan reads pins before guards", "--rounds", "0")).isOne();
    assertThat(output.toString())
        .contains("SURVIVED")
        .endsWith("0 of 1 mutants caught%n".formatted());
  }

  private int run(String... arguments) {
    return new CommandLine(new MutantsCommand())
        .setOut(new PrintWriter(output, true))
        .execute(arguments);
  }
}
