package dev.memento.internal.schema;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the values of a {@link Type} without its class. {@link Schemas} says as what. */
final class PlainReader {
  private PlainReader() {}

  static Reader of(Type.RecordOf type) {
    return new RecordReader(type, List.of());
  }

  private static Reader of(Type type, List<Reader> enclosing) {
    if (type instanceof Type.RecordOf record) {
      return new RecordReader(record, enclosing);
    } else if (type instanceof Type.Enclosing outer) {
      return enclosing.get(outer.levels());
    } else if (type instanceof Type.ListOf list) {
      Reader element = of(list.element(), enclosing);
      return in -> Collections.unmodifiableList(in.elements(element));
    } else if (type instanceof Type.SetOf set) {
      Reader element = of(set.element(), enclosing);
      return in -> readSet(in, element);
    } else if (type instanceof Type.MapOf map) {
      Reader key = of(map.key(), enclosing);
      Reader value = of(map.value(), enclosing);
      return in -> readMap(in, key, value);
    }
    return (Scalar) type;
  }

  private static Object readSet(Input in, Reader element) {
    List<@Nullable Object> elements = new ArrayList<>();
    in.entries(element, null, (next, none) -> elements.add(next));
    return Collections.unmodifiableList(elements);
  }

  private static Object readMap(Input in, Reader keys, Reader values) {
    List<Map.Entry<Object, Object>> entries = new ArrayList<>();
    in.entries(keys, values, (key, value) -> entries.add(entry(key, value)));
    return new Entries(entries.size(), entries::get);
  }

  private static Map.Entry<Object, Object> entry(@Nullable Object key, @Nullable Object value) {
    return new AbstractMap.SimpleImmutableEntry<>(key, value);
  }

  private static final class RecordReader implements Reader {
    private record Component(String name, Reader reader, @Nullable Object absent) {}

    private final List<Component> byName = new ArrayList<>();
    private final Map<Integer, Component> byTag = new HashMap<>();

    RecordReader(Type.RecordOf record, List<Reader> outer) {
      List<Reader> enclosing = new ArrayList<>(outer);
      enclosing.add(0, this);
      record
          .components()
          .forEach(
              (name, type) -> {
                Component component = new Component(name, of(type, enclosing), type.absent());
                byName.add(component);
                byTag.put(Type.RecordOf.tagOf(name), component);
              });
    }

    @Override
    public Object read(Input in) {
      Map<String, Object> written = new HashMap<>();
      for (int tag = -1; in.remaining() > 0; ) {
        tag = in.tag(tag);
        Component component = byTag.get(tag);
        if (component == null) {
          throw in.malformed("a component is not in the schema");
        }
        written.put(component.name, in.component(component.reader, component.absent));
      }
      return new Entries(
          byName.size(),
          index -> {
            Component component = byName.get(index);
            return entry(component.name, written.getOrDefault(component.name, component.absent));
          });
    }
  }

  /**
   * A map that makes its entries when asked, and hashes no key. So a wide record of defaults, which
   * is one byte when stored, takes little memory, and keys that collide take no time.
   */
  private static final class Entries extends AbstractMap<Object, Object> {
    private final int size;
    private final IntFunction<Map.Entry<Object, Object>> entries;

    Entries(int size, IntFunction<Map.Entry<Object, Object>> entries) {
      this.size = size;
      this.entries = entries;
    }

    @Override
    public Set<Map.Entry<Object, Object>> entrySet() {
      return new AbstractSet<>() {
        @Override
        public Iterator<Map.Entry<Object, Object>> iterator() {
          return IntStream.range(0, size).mapToObj(entries).iterator();
        }

        @Override
        public int size() {
          return size;
        }
      };
    }
  }
}
