package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A hash table after Clevel ("Lock-free Concurrent Level Hashing for Persistent Memory"). It keeps
 * Clevel's slots with tagged links to immutable items, its doubling levels behind one context
 * pointer and its marking of what is being moved. But Clevel offers a key a choice of slots, so
 * that two racing inserts can both succeed. Here both aim at the same one: the first unused slot
 * from the key's home. {@link MapLayout} has the blocks, {@link MapPath} the search and {@link
 * MapGrowth} the resizing.
 *
 * <p><b>Invariants.</b> Each hash leads from the root to one segment, which holds the key at most
 * once, with no unused slot between its home and there. A {@link MapSlot} is never unused again,
 * nor given to another key. A frozen one stays the truth until its segment is unlinked.
 *
 * <p><b>Linearization and durability.</b> An update takes effect at its commit on the slot, which
 * succeeds only if that is not frozen, and so is still the key's. A call that changes nothing takes
 * effect where it reads its last slot or, if the segment has been unlinked by then, just before
 * that. A crash before the commit leaves nothing. A record pins the item whose value the step
 * returned.
 *
 * <p><b>Progress and cost.</b> Lock-free. An uncontended update costs two fences, and a read none,
 * or one if it is recorded. One insert in a few hundred also replaces a segment, for two more. A
 * removal allocates nothing.
 */
final class MapTable<V> {
  /** What an update is to do with its key. */
  enum Verdict {
    KEEP,
    STORE,
    REMOVE
  }

  /** How an update decides. */
  @FunctionalInterface
  interface Rule {
    /** Looks at what the key has, or null, and may set the value of the entry to be stored. */
    Verdict apply(@Nullable Buffer found, Buffer entry);
  }

  /** What an update returns. */
  enum Reply {
    CHANGED,
    OLD,
    NEW
  }

  private static final long NO = 0;
  private static final long YES = 1;

  private final MapLayout layout;
  private final MapGrowth growth;
  private final Codec<V> values;

  MapTable(Structure structure, MapLayout layout, Codec<V> values) {
    this.layout = layout;
    this.values = values;
    growth = new MapGrowth(structure, layout);
  }

  @Nullable V get(Step step, Buffer entry) {
    step.argumentFrom(entry);
    if (step.isRecorded()) {
      return recordedValue(step);
    }
    MapPath path = pathTo(step, entry);
    V value = decode(path.find(step, entry));
    step.record(NO, path.item());
    return value;
  }

  boolean contains(Step step, Buffer entry) {
    step.argumentFrom(entry);
    if (step.isRecorded()) {
      return step.recordedValue() == YES;
    }
    boolean found = pathTo(step, entry).find(step, entry) != null;
    step.record(found ? YES : NO, Word.NULL);
    return found;
  }

  /** Applies a rule to a key atomically, and returns the old value or the new. */
  @SuppressWarnings("unchecked") // Those replies are values.
  @Nullable V update(Step step, Buffer entry, Reply reply, Rule rule) {
    return (V) apply(step, entry, reply, rule);
  }

  /** The same, but returns whether it changed anything. */
  boolean change(Step step, Buffer entry, Rule rule) {
    return apply(step, entry, Reply.CHANGED, rule) != null;
  }

  @Nullable V decode(@Nullable Buffer entry) {
    return entry == null ? null : MapEntry.decode(entry, values);
  }

  /** The rule is asked again only if the key's value has changed. */
  private @Nullable Object apply(Step step, Buffer entry, Reply reply, Rule rule) {
    step.argumentFrom(entry);
    if (step.isRecorded()) {
      return reply == Reply.CHANGED ? changed(step.recordedValue() == YES) : recordedValue(step);
    }
    MapPath path = pathTo(step, entry);
    Buffer found = path.find(step, entry);
    boolean grown = false;
    while (true) {
      Verdict verdict = rule.apply(found, entry);
      if (verdict == Verdict.KEEP || (verdict == Verdict.REMOVE && found == null)) {
        V kept = reply == Reply.CHANGED ? null : decode(found);
        step.record(NO, kept == null ? Word.NULL : path.item());
        return kept;
      }
      Buffer next = verdict == Verdict.STORE ? entry : null;
      // Before the commit, so that a codec's throw has no effect.
      Object result =
          reply == Reply.CHANGED ? changed(true) : decode(reply == Reply.OLD ? found : next);
      long item = next == null ? Word.NULL : step.allocateFrom(MapItem.SHAPE, next);
      byte[] before;
      do {
        if (MapSlot.isFrozen(path.slot)) {
          growth.replaceFrozen(step, path, next == null);
        } else if (path.isFull() || (found == null && !grown && path.isCrowded())) {
          growth.makeRoom(step, path);
          grown = true;
        } else if (commit(step, path, item, reply)) {
          return result;
        }
        before = valueOf(found);
        found = path.find(step, entry);
      } while (Arrays.equals(before, valueOf(found)));
      if (item != Word.NULL) {
        step.discard(item);
      }
    }
  }

  /** Tries once to put {@code item} in the place of the path's; either may be null. */
  private static boolean commit(Step step, MapPath path, long item, Reply reply) {
    long old = path.item();
    long result = reply == Reply.OLD ? old : reply == Reply.NEW ? item : Word.NULL;
    if (old != Word.NULL) {
      step.retireOnSuccess(old);
    }
    long update = item == Word.NULL ? MapSlot.TOMBSTONE : MapSlot.of(item, path.mark);
    return step.commit(
        path.segment, path.cell, path.slot, update, YES, result); // Linearization point.
  }

  private MapPath pathTo(Step step, Buffer entry) {
    return MapPath.to(step, layout, MapEntry.hash(layout, entry));
  }

  private static @Nullable Object changed(boolean changed) {
    return changed ? Reply.CHANGED : null;
  }

  private static byte @Nullable [] valueOf(@Nullable Buffer entry) {
    return entry == null ? null : MapEntry.value(entry);
  }

  private @Nullable V recordedValue(Step step) {
    long item = step.recordedBlock();
    return item == Word.NULL ? null : decode(MapEntry.read(step, item));
  }
}
