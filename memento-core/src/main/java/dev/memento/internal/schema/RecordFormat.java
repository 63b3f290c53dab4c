package dev.memento.internal.schema;

import static java.lang.invoke.MethodType.methodType;

import dev.memento.error.SchemaMismatchException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The format of a record class, through its accessors and its canonical constructor.
 *
 * <p>A component that has its default is not written, so a value has the same encoding before and
 * after its class gains one. Reading skips the tags that it does not know; {@link Evolution} has
 * seen to it that the others mean what they meant.
 */
final class RecordFormat implements Format {
  private record Component(
      int tag, int position, MethodHandle accessor, Format format, @Nullable Object absent) {}

  private final Class<?> type;
  private final MethodHandle constructor;
  private final @Nullable Object[] defaults;

  /** By rising tag. They are added after construction, since one may refer to this format. */
  private Component[] components = {};

  /** Creates a format without components, or throws IllegalAccessException. */
  RecordFormat(Class<?> type) throws ReflectiveOperationException {
    this.type = type;
    Class<?>[] parameters =
        Stream.of(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    defaults = new Object[parameters.length];
    constructor =
        MethodHandles.lookup()
            .unreflectConstructor(opened(type.getDeclaredConstructor(parameters)))
            .asFixedArity()
            .asSpreader(Object[].class, parameters.length)
            .asType(methodType(Object.class, Object[].class));
  }

  /** Adds the next component, in the order of their declaration. */
  void add(RecordComponent component, Format format, @Nullable Object absent)
      throws IllegalAccessException {
    MethodHandle accessor =
        MethodHandles.lookup()
            .unreflect(opened(component.getAccessor()))
            .asType(methodType(Object.class, Object.class));
    int position = components.length;
    int tag = Type.RecordOf.tagOf(component.getName());
    defaults[position] = absent;
    components = Arrays.copyOf(components, position + 1);
    components[position] = new Component(tag, position, accessor, format, absent);
    Arrays.sort(components, Comparator.comparingInt(Component::tag));
  }

  @Override
  public void write(Object value, Output out) {
    Object record = type.cast(value);
    for (Component component : components) {
      Object part = get(component.accessor, record);
      if (part != null && (component.absent == null || !component.absent.equals(part))) {
        out.fixed(component.tag, TAG_LENGTH);
        out.frame(component.format, part);
      }
    }
  }

  @Override
  public Object read(Input in) {
    @Nullable Object[] arguments = defaults.clone();
    int next = 0;
    for (int tag = -1; in.remaining() > 0; ) {
      tag = in.tag(tag);
      while (next < components.length && components[next].tag < tag) {
        next++;
      }
      if (next < components.length && components[next].tag == tag) {
        Component component = components[next];
        arguments[component.position] = in.component(component.format, component.absent);
      } else {
        in.skipFrame();
      }
    }
    return construct(arguments);
  }

  private static @Nullable Object get(MethodHandle accessor, Object record) {
    try {
      return (Object) accessor.invokeExact(record);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable undeclared) {
      throw new UndeclaredThrowableException(undeclared);
    }
  }

  private Object construct(@Nullable Object[] arguments) {
    try {
      return (Object) constructor.invokeExact(arguments);
    } catch (Error error) {
      throw error;
    } catch (Throwable refusal) {
      throw refused(arguments, refusal);
    }
  }

  private SchemaMismatchException refused(@Nullable Object[] arguments, Throwable refusal) {
    RecordComponent[] declared = type.getRecordComponents();
    List<String> absent =
        Stream.of(components)
            .filter(it -> arguments[it.position] == it.absent)
            .map(it -> declared[it.position].getName())
            .sorted()
            .toList();
    SchemaMismatchException mismatch =
        new SchemaMismatchException(
            "The constructor of %s refuses a stored value%s: %s"
                .formatted(
                    type.getName(),
                    absent.isEmpty() ? "" : ", which has null or zero for " + absent,
                    refusal));
    mismatch.initCause(refusal);
    return mismatch;
  }

  private static <M extends AccessibleObject> M opened(M member) throws IllegalAccessException {
    if (!member.trySetAccessible()) {
      throw new IllegalAccessException(member.toString());
    }
    return member;
  }
}
