package dev.memento.testkit.simulation;

import dev.memento.internal.log.Device.PrivateMapping;
import dev.memento.internal.medium.Medium;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Memory for the private mappings of simulated processes, one process at a time.
 *
 * <p>Like a real mapping it is off the Java heap, where newer JDKs refuse a CAS on a buffer. It is
 * reused, since the collector frees such memory late. What is unmapped is poisoned and left alone
 * for a while, so that a late access shows.
 */
public final class MappingSpace {
  private static final int PAGE = 4096;
  private static final byte POISON = (byte) 0xDE;

  /** How many buffers of each length stay poisoned. */
  private static final int QUARANTINE = 2;

  private final byte[] page = new byte[PAGE];

  /** By a token for each mapping, so that unmapping one twice does no harm. */
  private final Map<Object, ByteBuffer> mapped = new LinkedHashMap<>();

  /** By length, oldest first. */
  private final Map<Integer, Deque<ByteBuffer>> unmapped = new HashMap<>();

  /** Returns a copy of whole pages of a file. */
  PrivateMapping map(Medium file, long address, int length) {
    Deque<ByteBuffer> spare = unmapped(length);
    ByteBuffer buffer =
        spare.size() > QUARANTINE ? spare.remove() : ByteBuffer.allocateDirect(length);
    for (int at = 0; at < length; at += PAGE) {
      file.read(address + at, page);
      buffer.put(at, page);
    }
    Object token = new Object();
    mapped.put(token, buffer);
    return new PrivateMapping(buffer.duplicate(), () -> unmap(token));
  }

  /** Takes back what a dead process has left. */
  void unmapAll() {
    List.copyOf(mapped.keySet()).forEach(this::unmap);
  }

  private void unmap(Object token) {
    ByteBuffer buffer = mapped.remove(token);
    if (buffer != null) {
      Arrays.fill(page, POISON);
      for (int at = 0; at < buffer.capacity(); at += PAGE) {
        buffer.put(at, page);
      }
      unmapped(buffer.capacity()).add(buffer);
    }
  }

  private Deque<ByteBuffer> unmapped(int length) {
    return unmapped.computeIfAbsent(length, absent -> new ArrayDeque<>());
  }
}
