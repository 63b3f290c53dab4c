package dev.memento.api;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import javax.lang.model.AnnotatedConstruct;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.QualifiedNameable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;

/**
 * Writes all of a declaration that a caller can depend on, as one line. The compiler's own {@code
 * toString} will not do, since it places type annotations differently from one JDK to the next.
 */
final class Signatures {
  private static final Set<String> UNSEEN = Set.of("Override", "SuppressWarnings");

  /** Names in these are written short. */
  private static final Set<String> FAMILIAR = Set.of("java.lang", "org.jspecify.annotations");

  private final Elements elements;

  Signatures(Elements elements) {
    this.elements = elements;
  }

  /** Returns the name of a package or type, or that of the type which has this member. */
  static String owner(Element element) {
    return element instanceof QualifiedNameable named
        ? named.getQualifiedName().toString()
        : owner(element.getEnclosingElement());
  }

  String of(Element element) {
    String start =
        annotations(element)
            + element.getModifiers().stream().sorted().map(it -> it + " ").collect(joining());
    if (element instanceof TypeElement type) {
      return start + declaration(type);
    } else if (element instanceof ExecutableElement method) {
      return start + declaration(method);
    } else if (element instanceof VariableElement field) {
      return start + declaration(field);
    }
    return start + "package";
  }

  private String declaration(TypeElement type) {
    TypeMirror parent = type.getSuperclass();
    boolean extending = parent.getKind() != TypeKind.NONE && !type(parent).equals("Object");
    return type.getKind().name().toLowerCase(Locale.ROOT)
        + list("<", type.getTypeParameters(), this::typeParameter, ">")
        + list("(", type.getRecordComponents(), it -> it.getSimpleName().toString(), ")")
        + (extending ? " extends " + type(parent) : "")
        + list(" implements ", type.getInterfaces(), this::type, "")
        + list(" permits ", type.getPermittedSubclasses(), this::type, "");
  }

  private String declaration(ExecutableElement method) {
    String parameters =
        list("", method.getParameters(), it -> annotations(it) + type(it.asType()), "");
    return list("<", method.getTypeParameters(), this::typeParameter, "> ")
        + (method.getKind() == ElementKind.CONSTRUCTOR
            ? "new"
            : type(method.getReturnType()) + " " + method.getSimpleName())
        + "("
        + (method.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + ")"
        + list(" throws ", method.getThrownTypes(), this::type, "")
        + (method.getDefaultValue() == null ? "" : " default " + method.getDefaultValue());
  }

  private String declaration(VariableElement field) {
    String start = type(field.asType()) + " " + field.getSimpleName();
    if (field.getKind() == ElementKind.ENUM_CONSTANT) {
      List<? extends Element> constants =
          field.getEnclosingElement().getEnclosedElements().stream()
              .filter(it -> it.getKind() == ElementKind.ENUM_CONSTANT)
              .toList();
      return start + ", ordinal " + constants.indexOf(field);
    }
    Object value = field.getConstantValue();
    return value == null ? start : start + " = " + elements.getConstantExpression(value);
  }

  private String typeParameter(TypeParameterElement parameter) {
    String bounds = parameter.getBounds().stream().map(this::type).collect(joining(" & "));
    return annotations(parameter)
        + parameter.getSimpleName()
        + (bounds.equals("Object") ? "" : " extends " + bounds);
  }

  private String type(TypeMirror type) {
    String annotations = annotations(type);
    if (type instanceof ArrayType array) {
      return type(array.getComponentType())
          + (annotations.isEmpty() ? "" : " " + annotations)
          + "[]";
    } else if (type instanceof DeclaredType declared) {
      return annotations + name(declared) + list("<", declared.getTypeArguments(), this::type, ">");
    } else if (type instanceof TypeVariable variable) {
      return annotations + variable.asElement().getSimpleName();
    } else if (type instanceof WildcardType wildcard) {
      return annotations
          + "?"
          + bound(" extends ", wildcard.getExtendsBound())
          + bound(" super ", wildcard.getSuperBound());
    }
    return annotations + type.getKind().name().toLowerCase(Locale.ROOT);
  }

  private String bound(String keyword, TypeMirror bound) {
    return bound == null ? "" : keyword + type(bound);
  }

  private String annotations(AnnotatedConstruct annotated) {
    return annotated.getAnnotationMirrors().stream()
        .filter(it -> !UNSEEN.contains(name(it.getAnnotationType())))
        .map(this::annotation)
        .sorted()
        .collect(joining());
  }

  private String annotation(AnnotationMirror annotation) {
    return "@"
        + name(annotation.getAnnotationType())
        + list(
            "(",
            List.copyOf(annotation.getElementValues().entrySet()),
            it -> it.getKey().getSimpleName() + "=" + it.getValue(),
            ")")
        + " ";
  }

  private String name(DeclaredType type) {
    PackageElement home = elements.getPackageOf(type.asElement());
    String name = owner(type.asElement());
    return FAMILIAR.contains(owner(home)) ? name.substring(owner(home).length() + 1) : name;
  }

  /** Joins the items, or returns nothing at all if there are none. */
  private static <T> String list(
      String before, List<T> items, Function<T, String> text, String after) {
    return items.isEmpty() ? "" : items.stream().map(text).collect(joining(", ", before, after));
  }
}
