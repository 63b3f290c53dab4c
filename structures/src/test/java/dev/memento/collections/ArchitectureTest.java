package dev.memento.collections;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses STRUCTURES =
      new ClassFileImporter()
          .importUrl(PersistentQueue.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void thePublicApiIsEnoughToBuildTheCollections() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.memento.internal..", "dev.memento.shim..", "sun..")
        .check(STRUCTURES);
  }

  @Test
  void onlyTheCollectionsArePublicAndNotTheirAlgorithms() {
    classes()
        .that()
        .arePublic()
        .and()
        .areTopLevelClasses()
        .and()
        .resideInAPackage("dev.memento.collections")
        .should()
        .haveSimpleNameStartingWith("Persistent")
        .orShould()
        .be(QueueAlgorithm.class)
        .check(STRUCTURES);
  }
}
