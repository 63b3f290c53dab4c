package dev.memento.internal.schema;

import dev.memento.error.SchemaMismatchException;
import dev.memento.internal.schema.Type.ListOf;
import dev.memento.internal.schema.Type.MapOf;
import dev.memento.internal.schema.Type.RecordOf;
import dev.memento.internal.schema.Type.SetOf;
import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Which changes to a record are safe.
 *
 * <p>An encoding has a component's tag but not its type. So it is read rightly as long as a tag
 * never stands for two names or two types, in any generation of the class. That is why a collection
 * keeps the <i>union</i> of all the components that it has been opened with, dropped ones too.
 *
 * <p>Keys cannot change at all: dropping a component would make one key of two, and a table could
 * no longer find either.
 *
 * <p>A refusal is a {@link SchemaMismatchException} whose message is only the difference.
 */
final class Evolution {
  private Evolution() {}

  /** Returns the type that describes values of both {@code stored} and {@code wanted}. */
  static Type union(RecordOf stored, RecordOf wanted) {
    Set<String> before = stored.components().keySet();
    Set<String> now = wanted.components().keySet();
    if (!before.isEmpty() && !now.isEmpty() && Collections.disjoint(before, now)) {
      // Surely another class, which would take each element for a blank one.
      throw new SchemaMismatchException("the records have no component in common");
    }
    return merge(stored, wanted, "", false);
  }

  /** Throws unless keys of both types are alike. */
  static void checkSame(RecordOf stored, RecordOf wanted) {
    merge(stored, wanted, "", true);
  }

  private static Type merge(Type stored, Type wanted, String path, boolean inKey) {
    if (stored instanceof RecordOf before && wanted instanceof RecordOf now) {
      return mergeRecords(before, now, path.isEmpty() ? "" : path + ".", inKey);
    } else if (stored instanceof ListOf before && wanted instanceof ListOf now) {
      return new ListOf(merge(before.element(), now.element(), path + "[]", inKey));
    } else if (stored instanceof SetOf before && wanted instanceof SetOf now) {
      return new SetOf(merge(before.element(), now.element(), path + "[]", true));
    } else if (stored instanceof MapOf before && wanted instanceof MapOf now) {
      return new MapOf(
          merge(before.key(), now.key(), path + "[key]", true),
          merge(before.value(), now.value(), path + "[value]", inKey));
    } else if (!stored.equals(wanted)) {
      throw new SchemaMismatchException(
          "component %s was stored as %s, and is now %s".formatted(path, stored, wanted));
    }
    return stored;
  }

  private static Type mergeRecords(RecordOf stored, RecordOf wanted, String prefix, boolean inKey) {
    if (inKey) {
      checkNoMore(stored, wanted, prefix, "dropped");
      checkNoMore(wanted, stored, prefix, "added");
    }
    SortedMap<String, Type> union = new TreeMap<>(stored.components());
    wanted
        .components()
        .forEach(
            (name, type) ->
                union.merge(name, type, (before, now) -> merge(before, now, prefix + name, inKey)));
    try {
      return new RecordOf(union);
    } catch (IllegalArgumentException collision) {
      throw new SchemaMismatchException(
          "of a stored and a new component, " + collision.getMessage());
    }
  }

  private static void checkNoMore(RecordOf type, RecordOf than, String prefix, String change) {
    for (String name : type.components().keySet()) {
      if (!than.components().containsKey(name)) {
        throw new SchemaMismatchException(
            "component %s%s was %s, which a key or an element of a set does not allow"
                .formatted(prefix, name, change));
      }
    }
  }
}
