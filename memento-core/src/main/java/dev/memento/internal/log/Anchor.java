package dev.memento.internal.log;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Sealed;
import dev.memento.internal.medium.Medium;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * The two {@link Sealed} words that say where the log is.
 *
 * <pre>
 *  4096  head    the position of the oldest group that the image may lack
 *  4104  ring    | first block: 32 | log2 of the number of blocks: 8 |, or 0 if there is no log
 * 16384  a ring of four blocks, for when the file has no room for a better one
 * </pre>
 *
 * <p>Positions count blocks. They start at a random number and only rise, from one ring to the next
 * too, so no stale block and no stored value can pass for a current group.
 */
public final class Anchor {
  /** The address just past all that the log keeps at the start of the file. */
  public static final long END = 8L * Ring.BLOCK;

  static final long SPARE_RING = 4L * Ring.BLOCK;
  static final int SPARE_BLOCKS = 4;

  public static final long HEAD = Ring.BLOCK;
  private static final long RING = HEAD + Long.BYTES;

  private Anchor() {}

  /** Stores the anchor of a new pool. */
  public static void create(Medium medium) {
    medium.store(HEAD, Sealed.word(HEAD, medium.randomSeed()));
    medium.store(RING, Sealed.word(RING, 0));
  }

  /** Returns whether there is a log, without which the image may be incomplete. */
  public static boolean hasLog(Medium medium) {
    return Sealed.read(medium, RING) != 0;
  }

  /** Returns the ring that the file was left with. */
  static Optional<Ring> ring(Device device) {
    long ring = Sealed.read(device, RING);
    if (ring == 0) {
      return Optional.empty();
    }
    long start = (ring >>> Byte.SIZE) * Ring.BLOCK;
    long bytes = (long) Ring.BLOCK << Math.min(ring & 0xFF, Integer.SIZE);
    if (start < SPARE_RING || bytes > LogPolicy.LARGEST_LOG) {
      throw new PoolCorruptException(device.name() + " is damaged: its log has no proper place");
    }
    if (start + bytes > device.size()) {
      throw new PoolCorruptException(
          "%s is cut off: it has %d of its %d bytes"
              .formatted(device.name(), device.size(), start + bytes));
    }
    return Optional.of(new Ring(device, start, (int) (bytes / Ring.BLOCK), head(device)));
  }

  /** Durably starts an empty ring, in a file whose log is empty or absent. */
  static Ring openRing(Device device, long start, int blocks) throws IOException {
    put(device, RING, (start / Ring.BLOCK) << Byte.SIZE | Integer.numberOfTrailingZeros(blocks));
    return new Ring(device, start, blocks, head(device));
  }

  /** Durably records that the file has no log. It must be empty. */
  static void closeRing(Device device) throws IOException {
    put(device, RING, 0);
  }

  /** Durably records that the image holds all before {@code position}. */
  static void advanceHead(Device device, long position) throws IOException {
    put(device, HEAD, position);
  }

  private static long head(Device device) {
    return Sealed.read(device, HEAD);
  }

  private static void put(Device device, long address, long value) throws IOException {
    byte[] word = new byte[Long.BYTES];
    ByteBuffer.wrap(word).order(ByteOrder.LITTLE_ENDIAN).putLong(Sealed.word(address, value));
    device.putDurably(address, word, 0, word.length);
  }
}
