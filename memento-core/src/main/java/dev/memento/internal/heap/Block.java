package dev.memento.internal.heap;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.medium.Medium;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The layout of a block, and of a reference to one.
 *
 * <pre>
 * block      | header | cells ... | hints ... | fields ... | payload | 0 to 7 bytes | checksum: 32 |
 * header     | 10 | parity | has a payload | counted | cells: 21 | hints: 2 | fields: 6 | length: 30 |
 * reference  | 01 | tag: 22 | address of the header, less its last bit: 39 | parity |
 * </pre>
 *
 * <p>A header and a reference each have an odd number of ones. Blocks of one kind lie side by side,
 * so without that a flipped bit would often lead to a neighbour that passes every other check.
 *
 * <p>The header is written once and is all that the allocator persists: it gives the block's size,
 * and with that the size class of its slab. A block without a payload ends at its fields. Any other
 * ends in a CRC-32C of the payload, mixed with the header, in the upper half of its last word.
 */
@SuppressWarnings("memento") // It fills buffers for the steps, below their rules.
public final class Block {
  /** The longest payload, in bytes. */
  public static final int MAX_PAYLOAD = (1 << 30) - 1;

  private static final long MARKER = 0b10;
  private static final long PARITY = 1L << 61;
  private static final long HAS_PAYLOAD = 1L << 60;
  private static final long COUNTED = 1L << 59;
  private static final long REFERENCE = 1L << 62;
  private static final long ADDRESS_MASK = (1L << 40) - 2;

  private Block() {}

  /** Returns the reference to the block at {@code address}. */
  public static long reference(long address) {
    return REFERENCE | address | (Long.bitCount(address) & 1);
  }

  /** Returns the address that a reference names, or 0 for the null word. */
  public static long address(long reference) {
    return reference & ADDRESS_MASK;
  }

  /** Returns whether a word that looks like a reference has the parity and alignment of one. */
  public static boolean isIntact(long reference) {
    return hasParity(reference) && (address(reference) & 15) == 0;
  }

  /** Returns the header of a block without a payload. */
  public static long header(Shape shape) {
    return withParity(shapeBits(shape));
  }

  /** Returns the header of a block with a payload, which may be empty. */
  public static long header(Shape shape, int payloadLength) {
    if (payloadLength > MAX_PAYLOAD) {
      throw new IllegalArgumentException(
          "A value must be under 1 GiB, not " + payloadLength + " bytes");
    }
    return withParity(shapeBits(shape) | HAS_PAYLOAD | payloadLength);
  }

  /** Returns whether a word can be a header. */
  public static boolean isHeader(long word) {
    return word >>> 62 == MARKER && hasParity(word);
  }

  /** Returns whether a word is the header of a block of this shape, with or without a payload. */
  public static boolean hasShape(long word, Shape shape) {
    return (word & ~(PARITY | HAS_PAYLOAD | MAX_PAYLOAD)) == shapeBits(shape) && hasParity(word);
  }

  /** Returns whether the block has a payload, if only an empty one. */
  public static boolean hasPayload(long header) {
    return (header & HAS_PAYLOAD) != 0;
  }

  /** Returns 1 for a block that is counted, and 0 for any other. */
  public static int count(long header) {
    return (header & COUNTED) == 0 ? 0 : 1;
  }

  /** Returns the number of cells. */
  public static int cells(long header) {
    return (int) (header >>> 38) & ((1 << 21) - 1);
  }

  /** Returns the number of hints. */
  public static int hints(long header) {
    return (int) (header >>> 36) & 3;
  }

  /** Returns the number of fields. */
  public static int fields(long header) {
    return (int) (header >>> 30) & 63;
  }

  /** Returns the address of a block's {@code index}th word, counting from its first cell. */
  public static long word(long address, int index) {
    return address + Long.BYTES * (1L + index);
  }

  /** Returns the offset of the payload from the header. */
  public static long payloadOffset(long header) {
    return word(0, cells(header) + hints(header) + fields(header));
  }

  /** Returns the bytes that a block needs, header included. */
  public static long size(long header) {
    long tail = hasPayload(header) ? (header & MAX_PAYLOAD) + Integer.BYTES : 0;
    return payloadOffset(header) + ((tail + Long.BYTES - 1) & -Long.BYTES);
  }

  /** Returns the header at an address that a link led to. */
  public static long checkedHeader(Medium medium, long address) {
    long header = medium.loadFixed(address);
    if (!isHeader(header)) {
      throw damaged(medium, address, "has no block header");
    }
    return header;
  }

  /**
   * Returns the payload of a block that a link led to and that must have the given shape.
   *
   * @param what what a message should call the payload
   */
  public static byte[] checkedPayload(Medium medium, long address, Shape shape, String what) {
    long header = checkedHeader(medium, address);
    if (!hasShape(header, shape)) {
      throw damaged(medium, address, "holds another kind of block");
    }
    return payload(medium, address, header, what);
  }

  /** Returns the exception for a link that leads to no proper block. */
  static PoolCorruptException damaged(Medium medium, long address, String problem) {
    return new PoolCorruptException(
        medium.name() + " is damaged: a link leads to offset " + address + ", which " + problem);
  }

  /** Writes the payload of a new block from the start of an array, and its checksum. */
  public static void writePayload(
      Medium medium, long address, long header, byte[] payload, CRC32C crc) {
    // First, since the payload may end in the same word.
    medium.store(lastWord(address, header), (long) checksum(header, payload, crc) << Integer.SIZE);
    if (length(header) > 0) {
      medium.write(address + payloadOffset(header), payload, length(header));
    }
  }

  /** Returns a copy of the payload of the block that has this address and header. */
  public static byte[] payload(Medium medium, long address, long header) {
    return payload(medium, address, header, "the value");
  }

  /** The same, in place of the contents of a buffer. */
  public static void payload(Medium medium, long address, long header, Buffer target, CRC32C crc) {
    if (fitsPayload(medium, address, header)) {
      target.setLength(length(header));
      if (readPayload(medium, address, header, target.array(), crc)) {
        return;
      }
    }
    throw unreadable(medium, address, header, "the value");
  }

  private static byte[] payload(Medium medium, long address, long header, String what) {
    byte[] payload = intactPayload(medium, address, header);
    if (payload == null) {
      throw unreadable(medium, address, header, what);
    }
    return payload;
  }

  /** Like {@link #payload}, but returns null for one that is missing, torn or damaged. */
  public static byte @Nullable [] intactPayload(Medium medium, long address, long header) {
    if (!fitsPayload(medium, address, header)) {
      return null;
    }
    byte[] payload = new byte[length(header)];
    return readPayload(medium, address, header, payload, new CRC32C()) ? payload : null;
  }

  private static boolean fitsPayload(Medium medium, long address, long header) {
    return hasPayload(header) && address + size(header) <= medium.size();
  }

  private static boolean readPayload(
      Medium medium, long address, long header, byte[] target, CRC32C crc) {
    int stored = (int) (medium.loadFixed(lastWord(address, header)) >>> Integer.SIZE);
    medium.read(address + payloadOffset(header), target, length(header));
    return stored == checksum(header, target, crc);
  }

  private static PoolCorruptException unreadable(
      Medium medium, long address, long header, String what) {
    if (!hasPayload(header)) {
      return damaged(medium, address, "holds no value");
    } else if (!fitsPayload(medium, address, header)) {
      return damaged(medium, address, "runs past the end of the file");
    }
    return new PoolCorruptException(
        "%s is damaged: %s at offset %d is overwritten, and fails its checksum"
            .formatted(medium.name(), what, address));
  }

  private static int length(long header) {
    return (int) (header & MAX_PAYLOAD);
  }

  private static long shapeBits(Shape shape) {
    return (MARKER << 62)
        | (shape.counted() ? COUNTED : 0)
        | ((long) shape.cells() << 38)
        | ((long) shape.hints() << 36)
        | ((long) shape.fields() << 30);
  }

  private static long withParity(long header) {
    return hasParity(header) ? header : header | PARITY;
  }

  private static boolean hasParity(long word) {
    return (Long.bitCount(word) & 1) != 0;
  }

  static long lastWord(long address, long header) {
    return address + size(header) - Long.BYTES;
  }

  /** Returns what a checksum has of its header. */
  static int headersPart(long header) {
    return (int) Checksum.add(Checksum.SEED, header);
  }

  private static int checksum(long header, byte[] payload, CRC32C crc) {
    crc.reset();
    crc.update(payload, 0, length(header));
    return (int) crc.getValue() ^ headersPart(header);
  }
}
