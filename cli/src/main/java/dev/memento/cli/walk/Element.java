package dev.memento.cli.walk;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a structure holds, encoded.
 *
 * @param block the block that it is in
 * @param key its key, in a map
 * @param value null only in a reference that is null
 * @param position its number in a queue, or its height in a stack
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
public record Element(
    long block, byte @Nullable [] key, byte @Nullable [] value, OptionalLong position) {
  /** Returns an element that has neither key nor position. */
  public static Element of(long block, byte @Nullable [] value) {
    return new Element(block, null, value, OptionalLong.empty());
  }

  /** Returns an element of a queue or a stack. */
  public static Element at(long position, long block, byte[] value) {
    return new Element(block, null, value, OptionalLong.of(position));
  }

  /** Returns an entry of a map. */
  public static Element entry(long block, byte[] key, byte[] value) {
    return new Element(block, key, value, OptionalLong.empty());
  }
}
