package dev.memento.internal.schema;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What a schema says of a value. It names no class, and has components in the order of their names,
 * so that moving a class or reordering it changes nothing. {@code toString} gives the text that
 * {@link TypeParser} reads.
 */
sealed interface Type
    permits Scalar, Type.ListOf, Type.SetOf, Type.MapOf, Type.RecordOf, Type.Enclosing {
  /** How deep types may nest. Recursion counts once. */
  int MAX_DEPTH = 64;

  /** Returns what a component of this type reads as if it was not written. */
  default @Nullable Object absent() {
    return null;
  }

  record ListOf(Type element) implements Type {
    @Override
    public String toString() {
      return "List<" + element + ">";
    }
  }

  record SetOf(Type element) implements Type {
    @Override
    public String toString() {
      return "Set<" + element + ">";
    }
  }

  record MapOf(Type key, Type value) implements Type {
    @Override
    public String toString() {
      return "Map<" + key + ", " + value + ">";
    }
  }

  /**
   * A record that this type is a part of: the innermost if {@code levels} is 0. From within a key
   * or a set's element it never leads out, so that what may change and what may not stay apart.
   */
  record Enclosing(int levels) implements Type {
    @Override
    public String toString() {
      return "^" + levels;
    }
  }

  /** A record. Creating it throws {@link IllegalArgumentException} if two tags collide. */
  record RecordOf(SortedMap<String, Type> components) implements Type {
    static final String OPENING = "record{";

    public RecordOf {
      components = Collections.unmodifiableSortedMap(new TreeMap<>(components));
      Map<Integer, String> tags = new HashMap<>();
      for (String name : components.keySet()) {
        String other = tags.put(tagOf(name), name);
        if (other != null) {
          throw new IllegalArgumentException(
              "the names " + other + " and " + name + " have the same hash; rename one");
        }
      }
    }

    /** Returns what stands for a component's name in an encoding. */
    static int tagOf(String name) {
      CRC32C hash = new CRC32C();
      hash.update(Cesu8.encode(name));
      return (int) hash.getValue() & ((1 << (Byte.SIZE * Format.TAG_LENGTH)) - 1);
    }

    @Override
    public String toString() {
      StringJoiner text = new StringJoiner(", ", OPENING, "}");
      components.forEach((name, type) -> text.add(name + ": " + type));
      return text.toString();
    }
  }
}
