package dev.memento.collections;

import dev.memento.ReadOnly;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import java.util.Arrays;

/**
 * A copy of the block of one {@link MapEntry}, which can outlive a step. The count of these blocks
 * is the map's size.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
record MapItem(byte[] key, byte[] value) {
  static final Shape SHAPE = new Shape(0, 0, 0, true);

  static MapItem read(Step step, long block) {
    Buffer entry = MapEntry.read(step, block);
    return new MapItem(MapEntry.key(entry), MapEntry.value(entry));
  }

  @ReadOnly
  boolean hasKey(byte[] other) {
    return Arrays.equals(key, other);
  }
}
