package dev.memento.processor.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;

/** Finds the promise that a declaration makes, in source or in a class file. */
public final class Promises {
  /** These lie below the annotations, and so cannot bear them. A request changes only its step. */
  private static final Set<String> PURE_CLASSES =
      Set.of(
          "dev.memento.lowlevel.Word",
          "dev.memento.lowlevel.Shape",
          "dev.memento.lowlevel.Combiner.Request");

  private final TypeFacts facts;
  private final Map<ExecutableElement, List<ExecutableElement>> families = new HashMap<>();

  public Promises(TypeFacts facts) {
    this.facts = facts;
  }

  /** Returns the promises written on a declaration, strongest first. */
  public static List<Promise> written(Element element) {
    return element.getAnnotationMirrors().stream()
        .map(it -> (TypeElement) it.getAnnotationType().asElement())
        .flatMap(
            annotation ->
                switch (annotation.getQualifiedName().toString()) {
                  case "dev.memento.Pure" -> Stream.of(Promise.PURE);
                  case "dev.memento.ReadOnly" -> Stream.of(Promise.READ_ONLY);
                  case "dev.memento.Detectable" -> Stream.of(Promise.DETECTABLE);
                  default -> Stream.<Promise>empty();
                })
        .sorted()
        .toList();
  }

  /** Returns what a method promises, by its parameters, its annotation or what it overrides. */
  public Optional<Promise> of(ExecutableElement method) {
    if (facts.takes(method, TypeFacts.MEMENTO)) {
      return method.getKind() == ElementKind.METHOD
          ? Optional.of(Promise.DETECTABLE)
          : Optional.empty();
    }
    if (facts.takes(method, TypeFacts.STEP)
        || facts.takes(method, TypeFacts.BUFFER)
        || TypeFacts.isMemberOf(method, TypeFacts.BUFFER)) {
      return Optional.of(Promise.STEP);
    }
    if (PURE_CLASSES.contains(TypeFacts.owner(method).getQualifiedName().toString())) {
      return Optional.of(Promise.PURE);
    }
    return strongest(family(method).stream());
  }

  /** Returns what a lambda or method reference of this type promises. */
  public Optional<Promise> ofFunction(TypeMirror type) {
    return facts.functionParameters(type).stream().anyMatch(it -> facts.is(it, TypeFacts.MEMENTO))
        ? Optional.of(Promise.DETECTABLE)
        : facts.functionalMethod(type).flatMap(this::of);
  }

  /** Returns what is asked of an argument, here or in a method that this one overrides. */
  public Optional<Promise> ofParameter(ExecutableElement method, int index) {
    return strongest(family(method).stream().map(it -> it.getParameters().get(index)));
  }

  /** Returns the methods that a method overrides. */
  public List<ExecutableElement> overridden(ExecutableElement method) {
    List<ExecutableElement> family = family(method);
    return family.subList(1, family.size());
  }

  private List<ExecutableElement> family(ExecutableElement method) {
    TypeElement owner = TypeFacts.owner(method);
    return families.computeIfAbsent(
        method,
        unused ->
            Stream.concat(
                    Stream.of(method),
                    facts.methods(owner.asType()).filter(it -> facts.overrides(method, it, owner)))
                .toList());
  }

  private static Optional<Promise> strongest(Stream<? extends Element> declarations) {
    return declarations
        .flatMap(it -> written(it).stream())
        .filter(it -> it != Promise.DETECTABLE)
        .sorted()
        .findFirst();
  }
}
