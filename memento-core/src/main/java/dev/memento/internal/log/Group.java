package dev.memento.internal.log;

import static dev.memento.internal.medium.Medium.LINE;

import dev.memento.internal.heap.Checksum;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.heap.Sealed;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Cache lines that become durable together, laid out as they are in the log.
 *
 * <pre>
 * group  | mark | lines: 32 | CRC-32C of the entries: 32 | entries ... | zeros to a whole block |
 * entry  | address | the line's 64 bytes |
 * </pre>
 *
 * <p>The mark is a checksum of the group's position and its second word. It tells on its own that a
 * group was begun there; the CRC commits it. If a line appears twice, the later entry counts.
 */
final class Group {
  static final int HEADER = 2 * Long.BYTES;
  static final int ENTRY = Long.BYTES + LINE;

  /** The most blocks that a group takes. */
  static final int MAX_BLOCKS = 512;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private byte[] bytes = new byte[Ring.BLOCK];
  private int lines;

  /** Returns how many lines fit in so many blocks. */
  static int linesIn(int blocks) {
    return (blocks * Ring.BLOCK - HEADER) / ENTRY;
  }

  /** Returns how many blocks so many lines take. */
  static int blocksFor(int lines) {
    return (offsetOf(lines) + Ring.BLOCK - 1) / Ring.BLOCK;
  }

  /** Returns where an entry starts. */
  static int offsetOf(int entry) {
    return HEADER + entry * ENTRY;
  }

  /** Returns the lines of a group that was begun at a position, or 0 if this is not its header. */
  static int linesOf(byte[] header, long position) {
    long summary = word(header, Long.BYTES);
    boolean marked = word(header, 0) == mark(position, summary);
    return marked && (int) summary > 0 && (int) summary <= linesIn(MAX_BLOCKS) ? (int) summary : 0;
  }

  /** Returns whether all of a group is as it was written. */
  static boolean isWhole(byte[] group, int lines) {
    return word(group, Long.BYTES) == summary(group, lines);
  }

  /** Returns the address of an entry's line. */
  static long addressOf(byte[] group, int entry) {
    return word(group, offsetOf(entry));
  }

  int lines() {
    return lines;
  }

  /** Adds entries for the lines at these addresses, as they are now. */
  void add(Longs addresses, Shadow shadow) {
    int end = offsetOf(lines + addresses.size());
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * Integer.highestOneBit(end - 1));
    }
    for (int i = 0; i < addresses.size(); i++, lines++) {
      WORD.set(bytes, offsetOf(lines), addresses.get(i));
      shadow.copyLine(addresses.get(i), bytes, offsetOf(lines) + Long.BYTES);
    }
  }

  void clear() {
    lines = 0;
  }

  /** Completes the group for a position, and returns an array that starts with its blocks. */
  byte[] seal(long position) {
    long summary = summary(bytes, lines);
    WORD.set(bytes, 0, mark(position, summary));
    WORD.set(bytes, Long.BYTES, summary);
    Arrays.fill(bytes, offsetOf(lines), blocksFor(lines) * Ring.BLOCK, (byte) 0);
    return bytes;
  }

  private static long summary(byte[] group, int lines) {
    CRC32C crc = new CRC32C();
    crc.update(group, HEADER, lines * ENTRY);
    return crc.getValue() << Integer.SIZE | lines;
  }

  /** Only the bits of a position that the anchor keeps count, so positions may wrap round. */
  private static long mark(long position, long summary) {
    return Checksum.add(Checksum.add(Checksum.SEED, Sealed.valueOf(position)), summary);
  }

  private static long word(byte[] bytes, int offset) {
    return (long) WORD.get(bytes, offset);
  }
}
