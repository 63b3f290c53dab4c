package dev.memento.collections;

import static dev.memento.cli.walk.Blocks.offset;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Walk;
import dev.memento.internal.heap.Checksum;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks that a search for each key in a segment would find it, and find it only once. */
final class SegmentWalk {
  private final Walk walk;
  private final Blocks blocks;
  private final @Nullable MapLayout layout;
  private final long segment;
  private final int capacity;
  private final int depth;
  private final int route;
  private final Map<Long, Long> itemsByDigest = new HashMap<>();

  /** How many slots in a row before the current one are in use, round the end too. */
  private int run;

  /** Prepares the walk of the segment that the first {@code depth} bits of a route lead to. */
  SegmentWalk(Walk walk, @Nullable MapLayout layout, long segment, int depth, int route) {
    this.walk = walk;
    this.layout = layout;
    this.segment = segment;
    this.depth = depth;
    this.route = route;
    blocks = walk.blocks();
    capacity = MapLayout.capacity(segment);
  }

  void run() {
    while (run < capacity && isInUse(capacity - 1 - run)) {
      run++;
    }
    for (int i = 0; i < capacity; i++) {
      int cell = i;
      if (isInUse(cell)) {
        walk.part(segment, () -> "one entry", () -> readSlot(cell));
        run++;
      } else {
        run = 0;
      }
    }
  }

  private boolean isInUse(int cell) {
    return !blocks.isReadable(segment, cell) || !MapSlot.isUnused(blocks.read(segment, cell));
  }

  private void readSlot(int cell) {
    long slot = blocks.read(segment, cell);
    if (slot == MapSlot.TOMBSTONE) {
      return;
    }
    MapItem item = MapItem.read(blocks, walk.follow(segment, cell, MapItem.SHAPE));
    byte[] key = item.key();
    Element entry = Element.entry(slot, key, item.value());
    if (belongs(cell, slot, key)) {
      walk.element(entry);
    } else {
      walk.stray(entry);
    }
  }

  private boolean belongs(int cell, long slot, byte[] key) {
    if (layout == null) {
      return false;
    }
    long at = offset(segment, cell);
    long hash = layout.hash(key);
    int mark = layout.mark(hash, depth);
    if (!walk.check(MapLayout.prefix(hash, depth) == route, at, "a key is in the wrong segment")
        || !walk.check(MapSlot.mark(slot) == mark, at, "a slot's mark is not that of its key")) {
      return false;
    }
    int distance = Math.floorMod(cell - MapLayout.home(mark, capacity), capacity);
    walk.check(distance <= run, at, "an unused slot lies between a key's home and its entry");
    Long twin = itemsByDigest.put(Checksum.add(Checksum.SEED, key), slot);
    return walk.check(
        twin == null || !MapItem.read(blocks, twin).hasKey(key), at, "a key is there twice");
  }
}
