package dev.memento.processor;

import static com.google.testing.compile.Compiler.javac;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.JavaFileObjects;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;

/**
 * Compiles test programs. They need no imports, and mark each line that must be rejected with a
 * comment that holds the tags.
 */
final class Programs {
  static final Path ROOT = Path.of("src/test/resources/programs");

  static final String IMPORTS =
      Stream.of(
              "dev.memento dev.memento.codec dev.memento.collections dev.memento.lowlevel",
              "dev.memento.procedures dev.memento.transactions",
              "java.io java.math java.nio java.nio.charset java.nio.file java.time java.util",
              "java.util.concurrent java.util.concurrent.atomic java.util.function",
              "java.util.regex java.util.stream")
          .flatMap(Pattern.compile(" ")::splitAsStream)
          .map("import %s.*; "::formatted)
          .collect(Collectors.joining());

  private static final Pattern MARK = Pattern.compile("// ([a-z-]+(?: [a-z-]+)*)$");
  private static final Pattern TAG = Pattern.compile("^\\[memento:([a-z-]+)]");

  private Programs() {}

  /** Returns a program with the imports put in, on its first line. */
  static JavaFileObject source(String name, String text) {
    int start = text.startsWith("package ") ? text.indexOf(';') + 1 : 0;
    return JavaFileObjects.forSourceString(
        name, text.substring(0, start) + IMPORTS + text.substring(start));
  }

  static Compilation compile(String name, String text, Path... classes) {
    List<File> path =
        Stream.concat(
                Pattern.compile(File.pathSeparator).splitAsStream(classPath()).map(File::new),
                Stream.of(classes).map(Path::toFile))
            .toList();
    return javac()
        .withProcessors(new MementoProcessor())
        .withClasspath(path)
        .compile(source(name, text));
  }

  static String classPath() {
    return System.getProperty("java.class.path");
  }

  /** Writes the class files of a compilation under {@code folder}. */
  static void save(Compilation compilation, Path folder) throws IOException {
    assertThat(compilation.errors()).isEmpty();
    for (JavaFileObject file : compilation.generatedFiles()) {
      Path target = folder.resolve(file.getName().substring("/CLASS_OUTPUT/".length()));
      Files.createDirectories(target.getParent());
      try (InputStream in = file.openInputStream()) {
        Files.copy(in, target);
      }
    }
  }

  /** Returns "line: tag" for each error, or its whole message if it is not ours. */
  static List<String> errors(Compilation compilation) {
    return compilation.errors().stream()
        .map(error -> error.getLineNumber() + ": " + tag(error.getMessage(Locale.ROOT)))
        .toList();
  }

  /** Returns "line: tag" for each mark. */
  static List<String> marks(String text) {
    List<String> lines = text.lines().toList();
    List<String> marks = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      Matcher mark = MARK.matcher(lines.get(i));
      if (mark.find()) {
        for (String tag : mark.group(1).split(" ", -1)) {
          marks.add((i + 1) + ": " + tag);
        }
      }
    }
    return marks;
  }

  static String tag(String message) {
    Matcher tag = TAG.matcher(message);
    return tag.find() ? tag.group(1) : message;
  }
}
