package dev.memento.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Shows that the comparison fails for each kind of change that a user could notice. */
class ListingTest {
  private static final String MODULE = "module shop { exports shop; }";

  private static final String SOURCE =
      """
      package shop;
      import dev.memento.*;
      import java.util.*;
      import org.jspecify.annotations.Nullable;
      /** Sells. */
      public class Shop<T extends @Nullable Object> implements Cloneable {
        public static final int LIMIT = 4;
        public enum Size { SMALL, LARGE }
        public record Box(int width, int height) {}
        public @interface Sale { int days() default 7; }
        private Shop() {}
        /** Counts. */
        @ReadOnly public long count(List<? extends T> items, @Pure Runnable hook) { return 0; }
        protected byte @Nullable [] label(String... words) throws Exception { return null; }
        void sweep() {}
      }
      """;

  @TempDir static Path folder;
  private static Exports released;

  @BeforeAll
  static void release() throws IOException {
    released = read(MODULE, SOURCE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public long count         | long count
          public long count         | public int count
          public class              | public final class
          implements Cloneable      | ''
          implements Cloneable      | extends Random implements Cloneable
          extends @Nullable Object  | ''
          List<? extends T>         | List<T>
          LIMIT = 4                 | LIMIT = 5
          SMALL, LARGE              | LARGE, SMALL
          int width, int height     | int height, int width
          default 7                 | default 8
          @ReadOnly                 | ''
          @Pure                     | @ReadOnly
          byte @Nullable []         | byte[]
          String...                 | String[]
          throws Exception          | throws Throwable
          """)
  void aChangeFails(String before, String after) throws IOException {
    List<String> changed = read(MODULE, SOURCE.replace(before, after)).lines();

    assertThatThrownBy(() -> Listing.check(released.lines(), changed))
        .hasMessageContainingAll("- shop.Shop", "can break programs");
  }

  @Test
  void anAdditionFailsAndSaysHowToListIt() throws IOException {
    List<String> changed = read(MODULE, SOURCE.replace("void sweep", "public void sweep")).lines();

    assertThatThrownBy(() -> Listing.check(released.lines(), changed))
        .hasMessageContainingAll("+ shop.Shop: public void sweep()", "-D" + Listing.UPDATE)
        .hasMessageNotContaining("can break");
  }

  @Test
  void anExportToFriendsIsNotPublic() throws IOException {
    String narrowed = "module shop { exports shop; exports shop.store to friend; }";

    assertThat(read(narrowed, SOURCE).lines()).isEqualTo(released.lines());
  }

  @Test
  void whatNoCallerSeesMayChange() throws IOException {
    String changed =
        SOURCE.replace("sweep", "mop").replace("items", "goods").replace("return 0", "return 1");

    assertThat(read(MODULE, changed).lines()).isEqualTo(released.lines());
  }

  @Test
  void aRenamedFlagFails() {
    assertThatThrownBy(() -> Listing.check(commandWith("--json"), commandWith("--yaml")))
        .hasMessageContainingAll("- command shop sell: --json", "+ command shop sell: --yaml");
  }

  @Test
  void missingJavadocIsFound() {
    assertThat(released.undocumented())
        .anyMatch(line -> line.contains(" label("))
        .noneMatch(line -> line.contains(" count(") || line.contains(" values("));
  }

  @Test
  void anUnknownTypeIsAnError() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(MODULE, SOURCE.replace("Runnable", "Absent")))
        .withMessageContaining("Absent");
  }

  private static List<String> commandWith(String flag) {
    CommandSpec sell = CommandSpec.create().addOption(OptionSpec.builder(flag).build());
    return Commands.lines(CommandSpec.create().name("shop").addSubcommand("sell", sell));
  }

  private static Exports read(String module, String source) throws IOException {
    Files.writeString(folder.resolve("module-info.java"), module);
    Files.writeString(Files.createDirectories(folder.resolve("shop")).resolve("Shop.java"), source);
    return new Exports(List.of(folder));
  }
}
