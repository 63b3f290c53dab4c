package dev.memento.stress.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JvmTest {
  @Test
  void aChildTakesNoOptionsFromTheEnvironment(@TempDir Path folder) throws IOException {
    ProcessBuilder parent = Jvm.child(folder, List.of(), Parent.class, List.of());
    for (String variable : List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")) {
      parent.environment().put(variable, "-Dsetting=inherited");
    }

    assertThat(output(parent)).contains("parent: inherited; child: none");
  }

  private static String output(ProcessBuilder program) throws IOException {
    return new String(program.start().getInputStream().readAllBytes(), UTF_8);
  }

  static final class Parent {
    public static void main(String[] args) throws IOException {
      String child = output(Jvm.child(Path.of("."), List.of(), Child.class, List.of()));
      System.out.print("parent: " + System.getProperty("setting") + "; child: " + child);
    }
  }

  static final class Child {
    public static void main(String[] args) {
      System.out.print(System.getProperty("setting", "none"));
    }
  }
}
