package dev.memento.collections;

import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;

/**
 * Walks a map's items in the order of their hashes. It notes the hashes of one segment at a time,
 * and looks each up when its turn comes, so it holds no block between calls. Segments only ever
 * split, so no hash is met twice, and none is missed that was there throughout.
 */
final class MapScan implements Iterator<MapItem> {
  /** The hashes that a segment held, and the first that lies beyond it. */
  private record Range(LongStream hashes, long end) {}

  private final Structure structure;
  private final MapLayout layout;
  private long nextRange;
  private PrimitiveIterator.OfLong hashes = LongStream.empty().iterator();
  private Iterator<MapItem> items = Collections.emptyIterator();

  MapScan(Structure structure, MapLayout layout) {
    this.structure = structure;
    this.layout = layout;
  }

  @Override
  public boolean hasNext() {
    while (!items.hasNext()) {
      if (hashes.hasNext()) {
        long hash = hashes.nextLong();
        items = structure.step(step -> itemsWith(step, hash)).iterator();
      } else if (nextRange < 1L << MapLayout.HASH_BITS) {
        Range range = structure.step(step -> rangeFrom(step, nextRange));
        hashes = range.hashes.sorted().distinct().iterator();
        nextRange = range.end;
      } else {
        return false;
      }
    }
    return true;
  }

  @Override
  public MapItem next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return items.next();
  }

  private Range rangeFrom(Step step, long start) {
    MapPath path = MapPath.to(step, layout, start);
    path.enterSegment(step);
    LongStream.Builder found = LongStream.builder();
    for (int cell = 0; cell < MapLayout.capacity(path.segment); ) {
      long slot = MapSlot.read(step, path.segment, cell);
      if (!MapSlot.hasItem(slot)) {
        cell++;
      } else if (path.guardItem(step, cell, slot)) {
        long hash = MapEntry.hash(layout, MapEntry.read(step, slot));
        if (MapLayout.prefix(hash, path.depth) != MapLayout.prefix(start, path.depth)
            || layout.mark(hash, path.depth) != MapSlot.mark(slot)) {
          throw step.damaged("an entry of the map is where its key does not belong");
        }
        found.add(hash);
        cell++;
      } else if (MapSlot.isFrozen(slot)) {
        path.enterSegment(step);
        found = LongStream.builder();
        cell = 0;
      }
    }
    return new Range(found.build(), start + (1L << (MapLayout.HASH_BITS - path.depth)));
  }

  /** A search can meet a key twice, if it is removed and put again meanwhile. */
  private List<MapItem> itemsWith(Step step, long hash) {
    MapPath path = MapPath.to(step, layout, hash);
    path.enterSegment(step);
    List<MapItem> found = new ArrayList<>(1);
    for (Buffer entry = path.next(step); entry != null; entry = path.next(step)) {
      byte[] key = MapEntry.key(entry);
      if (layout.hash(key) == hash && found.stream().noneMatch(earlier -> earlier.hasKey(key))) {
        found.add(new MapItem(key, MapEntry.value(entry)));
      }
    }
    return found;
  }
}
