package dev.memento.internal.schema;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes random values of record classes, and says without any codec what they hold. */
@SuppressWarnings("ArrayRecordComponent")
final class Samples {
  record Primitives(boolean z, byte b, short s, char c, int i, long l, float f, double d) {}

  record Boxes(Boolean z, Byte b, Short s, Character c, Integer i, Long l, Float f, Double d) {}

  record Key(String name, int number) {}

  record Everything(
      Primitives primitives,
      Boxes boxes,
      String text,
      byte[] bytes,
      UUID id,
      Instant time,
      BigDecimal amount,
      DayOfWeek day,
      List<List<String>> lists,
      Set<Long> set,
      Map<Key, List<Double>> map,
      List<Everything> children) {}

  private static final long[] EDGES = {
    0, 1, -1, 127, 128, -128, -129, Integer.MIN_VALUE, Long.MIN_VALUE, Long.MAX_VALUE
  };

  private final Random random;
  private final Random order;
  private int depth;

  /** The same {@code seed} gives equal values; {@code order} shuffles their sets and maps. */
  Samples(long seed, long order) {
    random = new Random(seed);
    this.order = new Random(order);
  }

  <T extends Record> T record(Class<T> type) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
    Object[] arguments = Stream.of(components).map(it -> any(it.getGenericType())).toArray();
    try {
      return type.getDeclaredConstructor(types).newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type.getName(), e);
    }
  }

  /** Returns a record's components by name. */
  static Map<String, Object> components(Record record) {
    Map<String, Object> components = new TreeMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      try {
        components.put(component.getName(), component.getAccessor().invoke(record));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(component.getName(), e);
      }
    }
    return components;
  }

  /**
   * Returns a value in a form that {@code equals} compares deeply, and as {@link Schemas} has it.
   */
  static Object plain(Object value) {
    if (value instanceof Record record) {
      return plain(components(record));
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(it -> Arrays.asList(plain(it.getKey()), plainAt(it.getKey(), it.getValue())))
          .collect(Collectors.toSet());
    } else if (value instanceof List<?> list) {
      return list.stream().map(Samples::plain).toList();
    } else if (value instanceof byte[] bytes) {
      return List.of("bytes", HexFormat.of().formatHex(bytes));
    }
    return value instanceof Enum<?> constant ? constant.name() : value;
  }

  private static Object plainAt(Object key, Object value) {
    return "set".equals(key) && value instanceof List<?> list
        ? new LinkedHashSet<>(list)
        : plain(value);
  }

  private Object any(java.lang.reflect.Type type) {
    boolean primitive = type instanceof Class<?> plain && plain.isPrimitive();
    if (!primitive && (depth > 5 || random.nextInt(5) == 0)) {
      return null;
    }
    depth++;
    Object value =
        type instanceof ParameterizedType generic
            ? container(generic.getRawType(), generic.getActualTypeArguments())
            : single((Class<?>) type);
    depth--;
    return value;
  }

  private Object container(java.lang.reflect.Type raw, java.lang.reflect.Type[] arguments) {
    List<Object> elements = some(() -> any(arguments[0]));
    if (raw == List.class) {
      return elements;
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    elements.forEach(key -> map.put(key, raw == Map.class ? any(arguments[1]) : key));
    Collections.shuffle(elements, order);
    Map<Object, Object> shuffled = new LinkedHashMap<>();
    elements.forEach(key -> shuffled.put(key, map.get(key)));
    return raw == Map.class ? shuffled : shuffled.keySet();
  }

  private Object single(Class<?> type) {
    if (type.isRecord()) {
      return record(type.asSubclass(Record.class));
    }
    long bits =
        random.nextBoolean()
            ? EDGES[random.nextInt(EDGES.length)]
            : random.nextLong() >> random.nextInt(64);
    return switch (type.getSimpleName()) {
      case "boolean", "Boolean" -> bits < 0;
      case "byte", "Byte" -> (byte) bits;
      case "short", "Short" -> (short) bits;
      case "char", "Character" -> (char) bits;
      case "int", "Integer" -> (int) bits;
      case "long", "Long" -> bits;
      case "float", "Float" -> Float.intBitsToFloat((int) bits);
      case "double", "Double" -> Double.longBitsToDouble(bits);
      case "String" -> String.join("", some(this::character)).repeat(bits == 127 ? 50 : 1);
      case "byte[]" -> bytes(bits == 128 ? 200 : random.nextInt(4));
      case "UUID" -> new UUID(bits, random.nextLong());
      case "Instant" ->
          bits == 1
              ? Instant.MAX
              : bits == -1
                  ? Instant.MIN
                  : Instant.ofEpochSecond(bits >> 10, random.nextInt(1_000_000_000));
      case "BigDecimal" ->
          new BigDecimal(new BigInteger(bytes(1 + random.nextInt(12))), (int) bits);
      default -> type.getEnumConstants()[random.nextInt(type.getEnumConstants().length)];
    };
  }

  private String character() {
    int[] starts = {0, 0x7E, 0x7FE, 0xD7FF, 0xDBFF, 0xFFFD, random.nextInt(0xFFFD)};
    return String.valueOf((char) (starts[random.nextInt(starts.length)] + random.nextInt(3)));
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  private <T> List<T> some(Supplier<T> element) {
    return new ArrayList<>(Stream.generate(element).limit(random.nextInt(4)).toList());
  }
}
