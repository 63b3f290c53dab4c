package dev.memento.procedures;

import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ApiTest {
  @Test
  void onlyTheseNamesArePublic() {
    Iterable<JavaClass> classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackagesOf(Procedures.class);

    assertThat(classes)
        .filteredOn(type -> type.getModifiers().contains(PUBLIC))
        .extracting(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder(
            "Procedures",
            "Procedure",
            "Body",
            "Request",
            "KeyReusedException",
            "RequestAbandonedException",
            "RequestFailedException");
  }
}
