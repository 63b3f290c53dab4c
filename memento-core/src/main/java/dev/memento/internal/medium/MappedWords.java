package dev.memento.internal.medium;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Set;

/**
 * Ordered accesses to the aligned words of a mapping, as plain ones between fences. HotSpot never
 * tears those, and they take a third fewer instructions than a {@link VarHandle}'s, and much less
 * of the compiler's time. An index outside the view throws {@link IndexOutOfBoundsException}.
 */
public final class MappedWords {
  /** Whether a volatile store and a CAS are full fences, so that no later load can pass them. */
  private static final boolean WRITES_FENCE =
      Set.of("amd64", "x86_64").contains(System.getProperty("os.arch", ""));

  private MappedWords() {}

  /** Returns the whole words of a mapping. */
  public static LongBuffer viewOf(ByteBuffer mapping) {
    return mapping.duplicate().order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
  }

  /** Reads a word, as a volatile read. */
  public static long load(LongBuffer words, int index) {
    if (!WRITES_FENCE) {
      VarHandle.fullFence();
    }
    long word = words.get(index);
    VarHandle.acquireFence();
    return word;
  }

  /** Writes a word, with release ordering. */
  public static void store(LongBuffer words, int index, long value) {
    VarHandle.releaseFence();
    words.put(index, value);
  }

  /** Reads adjacent words, which together are ordered as one volatile read is. */
  public static void load(LongBuffer words, int index, long[] target, int count) {
    if (!WRITES_FENCE) {
      VarHandle.fullFence();
    }
    for (int i = 0; i < count; i++) { // A bulk copy does not promise whole words.
      target[i] = words.get(index + i);
    }
    VarHandle.acquireFence();
  }

  /** Writes adjacent words that no other thread is using. */
  public static void store(LongBuffer words, int index, long[] source, int count) {
    for (int i = 0; i < count; i++) {
      words.put(index + i, source[i]);
    }
  }
}
