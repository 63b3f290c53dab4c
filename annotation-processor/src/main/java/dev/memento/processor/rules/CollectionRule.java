package dev.memento.processor.rules;

import dev.memento.processor.model.Fresh;
import dev.memento.processor.model.Heap;
import dev.memento.processor.model.Ref;
import dev.memento.processor.model.TypeFacts;
import dev.memento.processor.model.Value;
import dev.memento.processor.report.Site;
import dev.memento.processor.report.Tag;
import java.util.regex.Pattern;
import javax.lang.model.type.TypeMirror;

/** Outside a checkpoint, a collection is read only if it is in memory, and in a fixed order. */
public final class CollectionRule {
  private static final Pattern IN_MEMORY =
      Pattern.compile(
          "java\\.util\\.(List|ArrayList|LinkedList|ArrayDeque|PriorityQueue"
              + "|(Hash|LinkedHash|Tree|Enum)(Set|Map))");

  private CollectionRule() {}

  /** Checks a read that does not depend on order, such as a look-up. */
  public static void read(Site site, Value value, Heap heap, TypeFacts facts) {
    if (!site.isReplayed()) {
      return;
    }
    for (Ref ref : heap.withBacking(value, any -> true).refs()) {
      TypeMirror type = ref.type();
      if (ref instanceof Fresh && facts.isJdk(type)) {
        continue;
      }
      if (facts.isCollection(type) && !IN_MEMORY.matcher(facts.name(type)).matches()) {
        site.report(
            Tag.PLAIN_CALL,
            "This reads a " + type + ", which may be persistent or shared, without a memento.",
            " A replay could find other contents. Use a method that takes a memento, or read it in",
            " a checkpoint; declare plain input as a List or as a class such as TreeMap, and mark"
                + " a record's component @Pure.");
      } else if (facts.name(type).startsWith("java.util.concurrent.atomic.")) {
        DeterminismRule.varies(site, "A shared " + type);
      }
    }
  }

  /** Checks a read that meets the elements one after another. */
  public static void iterate(Site site, Value value, Heap heap, TypeFacts facts) {
    read(site, value, heap, facts);
    if (site.isReplayed() && !value.stream().allMatch(ref -> isOrdered(ref, facts))) {
      site.report(
          Tag.UNORDERED,
          "This collection has no fixed order: that of hash tables, Set.of and Map.of can change"
              + " from run to run, so a replay could compute something else. Copy it into a TreeSet"
              + " or TreeMap, or use a List or a linked collection.");
    }
  }

  private static boolean isOrdered(Ref ref, TypeFacts facts) {
    if (!facts.isCollection(ref.type())
        || facts.is(
            ref.type(),
            "java.util.List",
            "java.util.Queue",
            "java.util.SortedSet",
            "java.util.SortedMap",
            "java.util.LinkedHashSet",
            "java.util.LinkedHashMap",
            "java.util.EnumSet",
            "java.util.EnumMap")) {
      return true;
    }
    return ref instanceof Fresh view
        && !view.backing().isEmpty()
        && view.backing().stream()
            .allMatch(it -> facts.isCollection(it.type()) && isOrdered(it, facts));
  }
}
