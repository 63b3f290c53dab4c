package dev.memento.processor.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Questions about types and their members. The library's own types are known by name. */
public final class TypeFacts {
  public static final String MEMENTO = "dev.memento.Memento";
  public static final String STEP = "dev.memento.lowlevel.Step";
  public static final String STEP_BODY = "dev.memento.lowlevel.StepBody";
  public static final String STEP_METHOD = "dev.memento.lowlevel.StepMethod";
  public static final String BUFFER = "dev.memento.lowlevel.Buffer";
  public static final String STRUCTURE = "dev.memento.lowlevel.Structure";
  public static final String CODEC = "dev.memento.codec.Codec";

  private static final Pattern SCALARS =
      Pattern.compile(
          "java\\.lang\\.(String|Boolean|Character|Byte|Short|Integer|Long|Float|Double|Void|Class)"
              + "|java\\.math\\..*|java\\.time\\.(?!Clock|InstantSource)\\w+"
              + "|java\\.util\\.(UUID|Locale|Currency|regex\\.Pattern)"
              + "|java\\.nio\\.charset\\.Charset");

  private final Types types;
  private final Elements elements;
  private final Map<TypeElement, List<TypeElement>> lineages = new HashMap<>();

  public TypeFacts(Types types, Elements elements) {
    this.types = types;
    this.elements = elements;
  }

  /** Returns the class that declares a member. */
  public static TypeElement owner(Element member) {
    return (TypeElement) Objects.requireNonNull(member.getEnclosingElement());
  }

  /** Returns whether the class of this name declares {@code member}. */
  public static boolean isMemberOf(Element member, String type) {
    return owner(member).getQualifiedName().contentEquals(type);
  }

  public static boolean isJdk(TypeElement type) {
    return type.getQualifiedName().toString().startsWith("java.");
  }

  public static boolean isStatic(Element member) {
    return member.getModifiers().contains(Modifier.STATIC);
  }

  /** Returns the class of a type, after erasure and boxing, if it has one. */
  public Optional<TypeElement> classOf(TypeMirror type) {
    return erase(type) instanceof DeclaredType declared
        ? Optional.of((TypeElement) declared.asElement())
        : Optional.empty();
  }

  /** Returns the qualified name of a type's class, or "" if it has none. */
  public String name(TypeMirror type) {
    return classOf(type).map(it -> it.getQualifiedName().toString()).orElse("");
  }

  /** Returns whether a type is, or extends, one of those named. */
  public boolean is(TypeMirror type, String... names) {
    List<String> wanted = List.of(names);
    return classOf(type).stream()
        .flatMap(it -> lineage(it).stream())
        .anyMatch(it -> wanted.contains(it.getQualifiedName().toString()));
  }

  public boolean isKind(TypeMirror type, ElementKind kind) {
    return classOf(type).filter(it -> it.getKind() == kind).isPresent();
  }

  public boolean isJdk(TypeMirror type) {
    return classOf(type).filter(TypeFacts::isJdk).isPresent();
  }

  public boolean isSubtype(TypeMirror type, TypeMirror of) {
    return types.isSubtype(erase(type), erase(of));
  }

  /** Returns whether a type's values are immutable and hold no other object, as numbers are. */
  public boolean isScalar(TypeMirror type) {
    return type.getKind() == TypeKind.NULL
        || type.getKind() == TypeKind.VOID
        || SCALARS.matcher(name(type)).matches();
  }

  public boolean isCollection(TypeMirror type) {
    return is(type, "java.lang.Iterable", "java.util.Map") && !is(type, "java.nio.file.Path");
  }

  /** Returns whether a type's values keep a position that moves as they are read. */
  public boolean isCursor(TypeMirror type) {
    return is(
        type,
        "java.util.Iterator",
        "java.util.stream.BaseStream",
        "java.nio.Buffer",
        "java.util.regex.Matcher");
  }

  /** Returns whether a type is an array, or one of the JDK's whose contents can change. */
  public boolean isContainer(TypeMirror type) {
    return type.getKind() == TypeKind.ARRAY
        || (isJdk(type)
            && (isCollection(type)
                || isCursor(type)
                || name(type).startsWith("java.util.concurrent.atomic.")
                || is(
                    type,
                    "java.lang.Appendable",
                    "java.util.BitSet",
                    "java.util.StringJoiner",
                    "java.util.zip.Checksum")));
  }

  /** Returns whether a class that is not the JDK's has an instance field that is not final. */
  public boolean hasMutableField(TypeMirror type) {
    return classOf(type).stream()
        .flatMap(it -> lineage(it).stream())
        .filter(it -> !isJdk(it))
        .flatMap(it -> ElementFilter.fieldsIn(it.getEnclosedElements()).stream())
        .anyMatch(it -> !isStatic(it) && !it.getModifiers().contains(Modifier.FINAL));
  }

  /** Returns whether a type is a pool, a worker, or a structure with steps of its own. */
  public boolean isPersistent(TypeMirror type) {
    return is(type, "dev.memento.Pool", "dev.memento.Worker", STRUCTURE)
        || methods(type).anyMatch(method -> !isStatic(method) && takes(method, MEMENTO));
  }

  /** Returns whether a method has a parameter of exactly the named type. */
  public boolean takes(ExecutableElement method, String type) {
    return method.getParameters().stream().anyMatch(it -> name(it.asType()).equals(type));
  }

  /** Returns a class and all its supertypes: classes before interfaces, nearest first. */
  public List<TypeElement> lineage(TypeElement type) {
    return lineages.computeIfAbsent(type, this::findLineage);
  }

  /** Returns the methods that a type declares or inherits, in the order of its lineage. */
  public Stream<ExecutableElement> methods(TypeMirror type) {
    return classOf(type).stream()
        .flatMap(it -> lineage(it).stream())
        .flatMap(it -> ElementFilter.methodsIn(it.getEnclosedElements()).stream());
  }

  /** Returns the nearest instance method of this name that has no parameter. */
  public Optional<ExecutableElement> method(TypeMirror type, String name) {
    return methods(type)
        .filter(it -> it.getSimpleName().contentEquals(name) && it.getParameters().isEmpty())
        .findFirst();
  }

  /** Returns the method that runs when {@code method} is called on an instance of {@code type}. */
  public ExecutableElement dispatch(TypeMirror type, ExecutableElement method) {
    return methods(type)
        .filter(it -> it.equals(method) || overrides(it, method, classOf(type).orElseThrow()))
        .findFirst()
        .orElse(method);
  }

  public boolean overrides(ExecutableElement method, ExecutableElement other, TypeElement in) {
    return method.getSimpleName().equals(other.getSimpleName())
        && elements.overrides(method, other, in);
  }

  /** Returns the one abstract method of a functional interface. */
  public Optional<ExecutableElement> functionalMethod(TypeMirror type) {
    if (type instanceof IntersectionType both) {
      return both.getBounds().stream().flatMap(it -> functionalMethod(it).stream()).findFirst();
    }
    if (classOf(type).filter(elements::isFunctionalInterface).isEmpty()) {
      return Optional.empty();
    }
    return methods(type)
        .filter(it -> it.getModifiers().contains(Modifier.ABSTRACT) && !isObjectMethod(it))
        .filter(it -> dispatch(type, it).getModifiers().contains(Modifier.ABSTRACT))
        .findFirst();
  }

  /** Returns the types of the arguments that a function of this type takes. */
  public List<? extends TypeMirror> functionParameters(TypeMirror type) {
    return functionalMethod(type)
        .map(method -> ((ExecutableType) memberType(type, method)).getParameterTypes())
        .orElse(List.of());
  }

  /** Returns a member's type, with the type arguments of {@code in} filled in. */
  public TypeMirror memberType(TypeMirror in, Element member) {
    return in.getKind() == TypeKind.DECLARED && isSubtype(in, owner(member).asType())
        ? types.asMemberOf((DeclaredType) types.capture(in), member)
        : member.asType();
  }

  /**
   * Returns whether a method is, or overrides, {@code equals}, {@code hashCode} or {@code
   * toString}.
   */
  public boolean isObjectMethod(ExecutableElement method) {
    List<? extends VariableElement> parameters = method.getParameters();
    return !isStatic(method)
        && switch (method.getSimpleName().toString()) {
          case "hashCode", "toString" -> parameters.isEmpty();
          case "equals" ->
              parameters.size() == 1 && name(parameters.get(0).asType()).equals("java.lang.Object");
          default -> false;
        };
  }

  /** Returns the types of what an array, or a generic type of the JDK, holds. */
  public List<TypeMirror> elementTypes(TypeMirror type) {
    if (type instanceof ArrayType array) {
      return List.of(array.getComponentType());
    }
    if (type.getKind() == TypeKind.TYPEVAR) {
      return elementTypes(types.erasure(type));
    }
    if (!(type instanceof DeclaredType declared) || !isJdk(type) || isScalar(type)) {
      return List.of();
    }
    boolean raw =
        declared.getTypeArguments().isEmpty()
            && !classOf(type).orElseThrow().getTypeParameters().isEmpty();
    return raw ? List.of(object()) : declared.getTypeArguments().stream().map(this::bound).toList();
  }

  /** Returns the value of {@code null}, which also stands in for whatever has been reported. */
  public Value nothing() {
    return Value.given(types.getNullType());
  }

  public TypeMirror object() {
    return elements.getTypeElement("java.lang.Object").asType();
  }

  private TypeMirror bound(TypeMirror argument) {
    return argument instanceof WildcardType wildcard
        ? Objects.requireNonNullElse(wildcard.getExtendsBound(), object())
        : argument;
  }

  private TypeMirror erase(TypeMirror type) {
    if (type.getKind().isPrimitive()) {
      return types.boxedClass((PrimitiveType) type).asType();
    }
    return switch (type.getKind()) {
      case DECLARED, ARRAY, TYPEVAR, INTERSECTION, UNION, WILDCARD -> types.erasure(type);
      default -> types.getNullType();
    };
  }

  private List<TypeElement> findLineage(TypeElement type) {
    List<TypeElement> found = new ArrayList<>();
    for (Optional<TypeElement> next = Optional.of(type);
        next.isPresent();
        next = classOf(next.get().getSuperclass())) {
      found.add(next.get());
    }
    for (int i = 0; i < found.size(); i++) {
      for (TypeMirror parent : found.get(i).getInterfaces()) {
        classOf(parent).filter(it -> !found.contains(it)).ifPresent(found::add);
      }
    }
    classOf(object()).filter(it -> !found.contains(it)).ifPresent(found::add);
    return found;
  }
}
