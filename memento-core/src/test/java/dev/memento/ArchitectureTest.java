package dev.memento;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String INTERNAL = "dev.memento.internal.";

  /** Each may use those before it. */
  private static final List<String> LEAVES =
      List.of(
          "dev.memento.error", INTERNAL + "schema", "dev.memento.codec", "dev.memento.lowlevel");

  /** From the bottom up. */
  private static final List<String> LAYERS =
      List.of(
          INTERNAL + "monitor",
          INTERNAL + "medium",
          INTERNAL + "heap",
          INTERNAL + "log",
          INTERNAL + "file",
          INTERNAL + "session",
          INTERNAL + "replay",
          INTERNAL + "pool",
          "dev.memento");

  private static final JavaClasses CORE =
      new ClassFileImporter()
          .importUrl(Pool.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void everyPackageIsALayerOrALeaf() {
    classes()
        .should()
        .resideInAnyPackage(Stream.concat(LAYERS.stream(), LEAVES.stream()).toArray(String[]::new))
        .check(CORE);
  }

  @Test
  void noLayerUsesOneAboveIt() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      String[] above = LAYERS.subList(i + 1, LAYERS.size()).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(LAYERS.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(CORE);
    }
  }

  @Test
  void aLeafUsesOnlyTheLeavesBeforeIt() {
    for (int i = 0; i < LEAVES.size(); i++) {
      Stream<String> allowed =
          Stream.concat(LEAVES.stream().limit(i + 1), Stream.of("java..", "org.jspecify.."));
      classes()
          .that()
          .resideInAPackage(LEAVES.get(i))
          .should()
          .onlyDependOnClassesThat()
          .resideInAnyPackage(allowed.toArray(String[]::new))
          .check(CORE);
    }
  }

  @Test
  void theAlgorithmsNeverKnowWhichMediumIsUnderThem() {
    noClasses()
        .that()
        .resideOutsideOfPackages(INTERNAL + "file", "dev.memento")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(INTERNAL + "file", "dev.memento.shim..")
        .check(CORE);
  }

  @Test
  void onlyTheEventsNeedTheFlightRecorder() {
    noClasses()
        .that()
        .haveNameNotMatching(INTERNAL + "monitor.Events.*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.jfr..")
        .check(CORE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(CORE);
  }

  /** Searches the class files' text, which also finds a use by reflection. */
  @Test
  void onlyTheUnmappingCodeNamesUnsafe() throws IOException {
    List<String> users = new ArrayList<>();
    for (var type : CORE) {
      try (var in = type.getSource().orElseThrow().getUri().toURL().openStream()) {
        if (Pattern.compile("misc[./]Unsafe")
            .matcher(new String(in.readAllBytes(), UTF_8))
            .find()) {
          users.add(type.getName());
        }
      }
    }
    assertThat(users).containsExactly(INTERNAL + "file.JdkMappings");
  }
}
