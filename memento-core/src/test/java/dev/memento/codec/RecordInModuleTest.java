package dev.memento.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Records in a named module, whose packages are exported, open or neither. */
class RecordInModuleTest {
  @TempDir static Path folder;
  private static ClassLoader loader;

  @BeforeAll
  static void compileModule() throws IOException {
    Path classes = folder.resolve("classes");
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    arguments.add(write("module-info.java", "module shop { exports api; opens opened; }"));
    for (String name : List.of("api", "opened", "closed")) {
      String text = "package %s; public record Shown(long n) {} record Hidden(long n) {}";
      arguments.add(write(name + "/Shown.java", text.formatted(name)));
    }
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(javac.run(System.out, System.err, arguments.toArray(String[]::new))).isZero();
    ModuleLayer boot = ModuleLayer.boot();
    Configuration shop =
        boot.configuration().resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("shop"));
    loader = boot.defineModulesWithOneLoader(shop, null).findLoader("shop");
  }

  @ParameterizedTest
  @ValueSource(strings = {"api.Shown", "opened.Shown", "opened.Hidden"})
  void anExportedOrOpenRecordWorks(String name) throws ClassNotFoundException {
    record Twin(long n) {}
    byte[] stored = Codec.record(Twin.class).encode(new Twin(5));
    assertThat(recode(Codec.record(load(name)), stored)).isEqualTo(stored);
  }

  @Test
  void anyOtherIsRefusedSayingWhatToOpen() {
    for (String name : List.of("api.Hidden", "closed.Shown")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Codec.record(load(name)))
          .withMessageContainingAll(
              name, "\"opens " + name.substring(0, name.indexOf('.')), "module shop");
    }
  }

  private static <T> byte[] recode(Codec<T> codec, byte[] bytes) {
    return codec.encode(codec.decode(bytes));
  }

  private static Class<? extends Record> load(String name) throws ClassNotFoundException {
    return loader.loadClass(name).asSubclass(Record.class);
  }

  private static String write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text).toString();
  }
}
