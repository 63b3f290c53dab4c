package dev.memento.internal.schema;

import dev.memento.error.SchemaMismatchException;
import dev.memento.internal.schema.Output.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The formats of lists, sets and maps. What they read is unmodifiable, and in the stored order. */
final class Containers {
  private Containers() {}

  record ListFormat(Format element) implements Format {
    @Override
    public void write(Object list, Output out) {
      for (Object next : (List<?>) list) {
        out.frame(element, next);
      }
    }

    @Override
    public Object read(Input in) {
      return Collections.unmodifiableList(in.elements(element));
    }
  }

  record SetFormat(Format element) implements Format {
    @Override
    public void write(Object set, Output out) {
      List<Span> spans = new ArrayList<>();
      for (Object next : (Set<?>) set) {
        int start = out.length();
        out.frame(element, next);
        spans.add(new Span(start, out.length(), out.length()));
      }
      out.sort(spans);
    }

    @Override
    public Object read(Input in) {
      return readEntries(in, element, null).keySet();
    }
  }

  record MapFormat(Format key, Format value) implements Format {
    @Override
    public void write(Object map, Output out) {
      List<Span> spans = new ArrayList<>();
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) map).entrySet()) {
        int start = out.length();
        out.frame(key, entry.getKey());
        int keyEnd = out.length();
        out.frame(value, entry.getValue());
        spans.add(new Span(start, keyEnd, out.length()));
      }
      out.sort(spans);
    }

    @Override
    public Object read(Input in) {
      return readEntries(in, key, value);
    }
  }

  private static Map<?, ?> readEntries(Input in, Format keys, @Nullable Format values) {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    in.entries(
        keys,
        values,
        (key, value) -> {
          int size = map.size();
          map.put(key, value);
          if (map.size() == size) {
            throw new SchemaMismatchException(
                "Two keys that were stored as different are now equal: " + key);
          }
        });
    return Collections.unmodifiableMap(map);
  }
}
