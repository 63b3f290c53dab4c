package dev.memento.internal.schema;

import dev.memento.internal.schema.Containers.ListFormat;
import dev.memento.internal.schema.Containers.MapFormat;
import dev.memento.internal.schema.Containers.SetFormat;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Works out the {@link Type} and the {@link Format} of a record class, or why it has none. */
final class Binder {
  /** What a Java type is stored as, and how. */
  record Bound(Type type, Format format) {}

  /** A class, with the classes that its type variables stand for; none if it is used raw. */
  private record Use(Class<?> raw, List<Use> arguments) {}

  /** A record whose components are being bound. */
  private record Open(Use use, Format format) {}

  /** A schema spells a record out wherever it is used, so a few classes can make a huge one. */
  private static final int MAX_TYPES = 10_000;

  private static final String SUPPORTED =
      "A component may be a primitive or its box, String, byte[], UUID, Instant, BigDecimal, an"
          + " enum, a record, or a List, Set or Map of those";

  private final Class<?> root;
  private final List<Open> enclosing = new ArrayList<>();
  private final List<String> path = new ArrayList<>();
  private int types;

  private Binder(Class<?> root) {
    this.root = root;
  }

  /** Binds a record class, or throws IllegalArgumentException. */
  static Bound bind(Class<?> type) {
    Binder binder = new Binder(type);
    if (!type.isRecord()) {
      throw binder.refuse("it is not a record");
    }
    return binder.bind(new Use(type, List.of()), 0, 0);
  }

  /** Binds a type within {@code depth} others; {@code outsideKey} records lie outside its key. */
  private Bound bind(Use use, int depth, int outsideKey) {
    if (depth > Type.MAX_DEPTH) {
      throw refuse("types may nest " + Type.MAX_DEPTH + " deep");
    } else if (++types > MAX_TYPES) {
      throw refuse("a record may have " + MAX_TYPES + " parts, counting those of its parts");
    }
    Class<?> raw = use.raw;
    Optional<Scalar> scalar = Scalar.of(raw);
    if (scalar.isPresent()) {
      return new Bound(scalar.get(), scalar.get());
    } else if (raw.isEnum()) {
      return new Bound(Scalar.ENUM, new EnumFormat(raw));
    } else if (raw.isRecord()) {
      return bindRecord(use, depth, outsideKey);
    } else if (raw == List.class) {
      Bound element = bind(argument(use, 0), depth + 1, outsideKey);
      return new Bound(new Type.ListOf(element.type), new ListFormat(element.format));
    } else if (raw == Set.class) {
      Bound element = bind(argument(use, 0), depth + 1, enclosing.size());
      return new Bound(new Type.SetOf(element.type), new SetFormat(element.format));
    } else if (raw == Map.class) {
      Bound key = bind(argument(use, 0), depth + 1, enclosing.size());
      Bound value = bind(argument(use, 1), depth + 1, outsideKey);
      return new Bound(
          new Type.MapOf(key.type, value.type), new MapFormat(key.format, value.format));
    }
    throw unsupported(raw);
  }

  private Bound bindRecord(Use use, int depth, int outsideKey) {
    for (int i = 0; i < enclosing.size(); i++) {
      if (enclosing.get(i).use.equals(use)) {
        if (i < outsideKey) {
          throw refuse(
              use.raw.getName() + " is in a Set or a Map's key within itself; use a List there");
        }
        return new Bound(new Type.Enclosing(enclosing.size() - 1 - i), enclosing.get(i).format);
      }
    }
    try {
      RecordFormat format = new RecordFormat(use.raw);
      SortedMap<String, Type> components = new TreeMap<>();
      enclosing.add(new Open(use, format));
      for (RecordComponent component : use.raw.getRecordComponents()) {
        path.add(component.getName());
        if (!component.getName().chars().allMatch(TypeParser::isNamePart)) {
          throw refuse("the name is not an identifier");
        }
        Bound part = bind(resolve(component.getGenericType(), use), depth + 1, outsideKey);
        format.add(component, part.format, part.type.absent());
        components.put(component.getName(), part.type);
        path.remove(path.size() - 1);
      }
      enclosing.remove(enclosing.size() - 1);
      return new Bound(recordOf(components), format);
    } catch (ReflectiveOperationException closed) {
      throw inaccessible(use.raw, closed);
    }
  }

  private Type recordOf(SortedMap<String, Type> components) {
    try {
      return new Type.RecordOf(components);
    } catch (IllegalArgumentException collision) {
      throw refuse(String.valueOf(collision.getMessage()));
    }
  }

  /** Returns what a type stands for in the declaration of {@code owner}. */
  private Use resolve(java.lang.reflect.Type type, Use owner) {
    if (type instanceof Class<?> plain) {
      return new Use(plain, List.of());
    } else if (type instanceof ParameterizedType generic) {
      return new Use(
          (Class<?>) generic.getRawType(),
          Stream.of(generic.getActualTypeArguments()).map(it -> resolve(it, owner)).toList());
    } else if (type instanceof WildcardType wildcard) {
      return resolve(wildcard.getUpperBounds()[0], owner);
    } else if (type instanceof TypeVariable<?> variable) {
      return argument(owner, List.of(owner.raw.getTypeParameters()).indexOf(variable));
    }
    throw unsupported(type);
  }

  private Use argument(Use use, int index) {
    if (use.arguments.isEmpty()) {
      throw refuse(
          use.raw.getName()
              + " lacks its type arguments. A generic type can be stored only as a component that"
              + " gives them");
    }
    return use.arguments.get(index);
  }

  private IllegalArgumentException unsupported(java.lang.reflect.Type type) {
    return refuse(type.getTypeName() + " is not supported. " + SUPPORTED);
  }

  private IllegalArgumentException inaccessible(Class<?> type, Exception cause) {
    Module ours = Binder.class.getModule();
    IllegalArgumentException refusal =
        refuse(
            "%s is not accessible. Add \"opens %s%s;\" to the declaration of %s"
                .formatted(
                    type.getName(),
                    type.getPackageName(),
                    ours.isNamed() ? " to " + ours.getName() : "",
                    type.getModule()));
    refusal.initCause(cause);
    return refusal;
  }

  private IllegalArgumentException refuse(String why) {
    String where = path.isEmpty() ? "" : " at component " + String.join(".", path) + ",";
    return new IllegalArgumentException("No codec for " + root.getName() + ":" + where + " " + why);
  }
}
