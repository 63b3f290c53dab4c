package dev.memento.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.DirectiveTree;
import com.sun.source.tree.ExportsTree;
import com.sun.source.tree.ModuleTree;
import com.sun.source.tree.RequiresTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * What some modules export to everybody. It is read from their sources, since reflection misses the
 * typing rules' annotations, and Java 17's compiler misses nullness in class files.
 */
final class Exports {
  private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();

  /** Shared, so that the jars on the class path are indexed once. */
  private static final StandardJavaFileManager FILES =
      JAVAC.getStandardFileManager(null, null, UTF_8);

  private final DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
  private final List<String> lines = new ArrayList<>();
  private final List<String> undocumented = new ArrayList<>();

  /** Reads the modules whose {@code module-info.java} lies in each of these folders. */
  Exports(List<Path> modules) throws IOException {

    List<Path> sources = new ArrayList<>();
    for (Path module : modules) {
      for (String exported : readModule(task(List.of(module.resolve("module-info.java"))))) {
        try (Stream<Path> listed = Files.list(module.resolve(exported.replace('.', '/')))) {
          listed.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
        }
      }
    }
    readDeclarations(task(sources));
    if (diagnostics.getDiagnostics().stream()
        .anyMatch(it -> it.getKind() == Diagnostic.Kind.ERROR)) {
      throw new IllegalArgumentException(
          "The sources do not compile: " + diagnostics.getDiagnostics());
    }
  }

  /** Returns a line for each module, package, type and member. */
  List<String> lines() {
    return lines;
  }

  /** Returns the lines of those that neither have Javadoc nor inherit it. */
  List<String> undocumented() {
    return undocumented;
  }

  private JavacTask task(List<Path> sources) {
    List<String> options = List.of("-proc:none");
    return (JavacTask)
        JAVAC.getTask(
            null, FILES, diagnostics, options, null, FILES.getJavaFileObjectsFromPaths(sources));
  }

  /** Returns the packages that a module exports. */
  private List<String> readModule(JavacTask task) throws IOException {
    ModuleTree module = task.parse().iterator().next().getModule();
    String name = "module " + module.getName();
    lines.add(name);
    List<String> packages = new ArrayList<>();
    for (DirectiveTree directive : module.getDirectives()) {
      if (directive instanceof RequiresTree requires && requires.isTransitive()) {
        lines.add(name + ": requires transitive " + requires.getModuleName());
      } else if (directive instanceof ExportsTree exports && exports.getModuleNames() == null) {
        lines.add(name + ": exports " + exports.getPackageName());
        packages.add(exports.getPackageName().toString());
      }
    }
    return packages;
  }

  private void readDeclarations(JavacTask task) throws IOException {
    Iterable<? extends CompilationUnitTree> units = task.parse();
    Elements elements = task.getElements();
    elements.getTypeElement("java.lang.Object"); // Enters all declarations, and analyses no body.
    Trees trees = Trees.instance(task);
    List<Element> found = new ArrayList<>();
    for (CompilationUnitTree unit : units) {
      unit.getTypeDecls()
          .forEach(type -> collect(trees.getElement(trees.getPath(unit, type)), found));
    }
    found.addAll(found.stream().map(elements::getPackageOf).distinct().toList());
    Signatures signatures = new Signatures(elements);
    found.sort(
        Comparator.comparing(Signatures::owner)
            .thenComparing(
                it ->
                    it.getKind().isClass() || it.getKind().isInterface()
                        ? ""
                        : it.getSimpleName().toString())
            .thenComparing(signatures::of));
    for (Element element : found) {
      String line = Signatures.owner(element) + ": " + signatures.of(element);
      lines.add(line);
      if (elements.getDocComment(element) == null && needsJavadoc(element, elements, trees)) {
        undocumented.add(line);
      }
    }
  }

  private static void collect(Element element, List<Element> found) {
    boolean visible =
        element.getModifiers().contains(Modifier.PUBLIC)
            || element.getModifiers().contains(Modifier.PROTECTED);
    if (visible && element.getKind() != ElementKind.RECORD_COMPONENT) { // Its accessor is listed.
      found.add(element);
      element.getEnclosedElements().forEach(member -> collect(member, found));
    }
  }

  /** What the compiler writes needs none, except that a class should not get a constructor so. */
  private static boolean needsJavadoc(Element element, Elements elements, Trees trees) {
    return switch (element.getKind()) {
      case METHOD ->
          trees.getTree(element) != null && element.getAnnotation(Override.class) == null;
      case CONSTRUCTOR ->
          element.getEnclosingElement().getKind() != ElementKind.RECORD
              || elements.getOrigin(element) == Elements.Origin.EXPLICIT;
      default -> true;
    };
  }
}
