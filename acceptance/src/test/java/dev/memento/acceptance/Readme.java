package dev.memento.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Does what a new user does with the README: pastes its first Java and XML into an empty project.
 */
record Readme(String text) {
  static final String MODULE = "example.readme";
  static final String MAIN = MODULE + ".Main";

  private static final String POM =
      """
      <project xmlns="http://maven.apache.org/POM/4.0.0">
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId>
        <artifactId>%s</artifactId>
        <version>1</version>
        <properties>
          <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
          <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
        </properties>
      %s</project>
      """;

  private static final String SOURCE =
      """
      package example.readme;

      import dev.memento.*;
      import dev.memento.codec.*;
      import dev.memento.collections.*;
      import java.nio.file.Path;

      public class Main {
        public static void main(String[] args) throws Exception {
          %s();
        }

        static %s {
      %s  }
      }
      """;

  static Readme in(Path checkout) throws IOException {
    return new Readme(Files.readString(checkout.resolve("README.md")));
  }

  /** Writes the project, with or without a module declaration. */
  void pasteInto(Path project, boolean modular) throws IOException {
    MatchResult java = first("(?:<!-- in: (\\w+ (\\w+)\\(\\)[^\n]*) -->\n)?```java\n(.*?)```");
    assertThat(java.group(1)).as("the method that the README's example is in").isNotNull();
    Path sources = project.resolve("src/main/java");
    Path main = Files.createDirectories(sources.resolve("example/readme")).resolve("Main.java");
    Files.writeString(main, SOURCE.formatted(java.group(2), java.group(1), java.group(3)));
    Files.writeString(
        project.resolve("pom.xml"),
        POM.formatted(project.getFileName(), first("```xml\n(.*?)```").group(1)));
    if (modular) {
      Files.writeString(
          sources.resolve("module-info.java"),
          "module " + MODULE + " { requires dev.memento.collections; }");
    }
  }

  private MatchResult first(String block) {
    Matcher matcher = Pattern.compile(block, Pattern.DOTALL).matcher(text);
    assertThat(matcher.find()).as("the README has %s", block).isTrue();
    return matcher;
  }
}
