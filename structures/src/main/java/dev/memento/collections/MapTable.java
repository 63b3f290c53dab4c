package dev.memento.collections;

import dev.memento.Pure;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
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
  /** What an update does, in encoded values, with null for an absent one. */
  @FunctionalInterface
  interface Rule {
    /** Returns the new value, or {@code current} itself to change nothing. */
    @ReadOnly
    byte @Nullable [] apply(byte @Nullable [] current);
  }

  /** Which value an update returns. */
  enum Reply {
    NONE,
    OLD,
    NEW
  }

  /**
   * The result of an update.
   *
   * @param <V> the type of the values
   */
  record Outcome<V>(boolean changed, Optional<V> value) {}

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

  @Nullable V get(Step step, byte[] key) {
    step.argument(key);
    if (step.isRecorded()) {
      return recordedValue(step);
    }
    MapItem item = new MapPath(layout, layout.hash(key)).find(step, key);
    V value = item == null ? null : decodeOwn(item.value());
    step.record(NO, item == null ? Word.NULL : item.block);
    return value;
  }

  boolean contains(Step step, byte[] key) {
    step.argument(key);
    if (step.isRecorded()) {
      return step.recordedValue() == YES;
    }
    boolean found = new MapPath(layout, layout.hash(key)).find(step, key) != null;
    step.record(found ? YES : NO, Word.NULL);
    return found;
  }

  /** Applies a rule to a key atomically. It is asked again only if the key's value has changed. */
  Outcome<V> update(Step step, byte[] key, Reply reply, Rule rule) {
    step.argument(key);
    if (step.isRecorded()) {
      return new Outcome<>(step.recordedValue() == YES, Optional.ofNullable(recordedValue(step)));
    }
    MapPath path = new MapPath(layout, layout.hash(key));
    MapItem found = path.find(step, key);
    boolean grown = false;
    while (true) {
      byte[] current = valueOf(found);
      byte[] next = rule.apply(current);
      // Before the commit, so that a codec's throw has no effect.
      V value = reply == Reply.NONE ? null : decode(reply == Reply.OLD ? current : next);
      if (next == current) {
        step.record(NO, reply == Reply.NONE || found == null ? Word.NULL : found.block);
        return new Outcome<>(false, Optional.ofNullable(value));
      }
      long item = next == null ? Word.NULL : MapItem.allocate(step, key, next);
      do {
        if (MapSlot.isFrozen(path.slot)) {
          growth.replaceFrozen(step, path, next == null);
        } else if (path.isFull() || (found == null && !grown && path.isCrowded())) {
          growth.makeRoom(step, path);
          grown = true;
        } else if (commit(step, path, found == null ? Word.NULL : found.block, item, reply)) {
          return new Outcome<>(true, Optional.ofNullable(value));
        }
        found = path.find(step, key);
      } while (Arrays.equals(current, valueOf(found)));
      if (item != Word.NULL) {
        step.discard(item);
      }
    }
  }

  /** Decodes a value, leaving {@code encoded} as it is whatever the codec does. */
  @Pure
  @Nullable V decode(byte @Nullable [] encoded) {
    return encoded == null ? null : decodeOwn(Arrays.copyOf(encoded, encoded.length));
  }

  /** Tries once to put {@code item} in the place of {@code old}; either may be null. */
  private static boolean commit(Step step, MapPath path, long old, long item, Reply reply) {
    long result =
        switch (reply) {
          case NONE -> Word.NULL;
          case OLD -> old;
          case NEW -> item;
        };
    if (old != Word.NULL) {
      step.retireOnSuccess(old);
    }
    long update = item == Word.NULL ? MapSlot.TOMBSTONE : MapSlot.of(item, path.mark);
    return step.commit(
        path.segment, path.cell, path.slot, update, YES, result); // Linearization point.
  }

  private static byte @Nullable [] valueOf(@Nullable MapItem item) {
    return item == null ? null : item.value();
  }

  private @Nullable V recordedValue(Step step) {
    long item = step.recordedBlock();
    return item == Word.NULL ? null : decodeOwn(MapItem.read(step, item).value());
  }

  private V decodeOwn(byte[] encoded) {
    return Objects.requireNonNull(values.decode(encoded), "the codec decoded to null");
  }
}
