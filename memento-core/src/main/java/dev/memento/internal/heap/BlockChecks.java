package dev.memento.internal.heap;

import dev.memento.internal.medium.Medium;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Judges blocks of a heap that may be damaged, without throwing and in constant memory. */
public final class BlockChecks {
  private static final int PIECE = 64 << 10;

  private final Medium medium;
  private final long start;
  private final long end;

  /** Creates the checks for the heap that has this space. */
  public BlockChecks(Medium medium, Space space) {
    this.medium = medium;
    start = Chunks.bytes(space.first());
    end = Chunks.bytes(space.limit());
  }

  /** Returns why no block can start at an address, or null if one can. */
  public @Nullable String objection(long address) {
    if (address < start || address >= end || address % BlockSet.GRAIN != 0) {
      return "is outside the heap or between its blocks";
    }
    long header = medium.load(address);
    if (!Block.isHeader(header)) {
      return "has no block header";
    }
    long size = Block.size(header);
    long inChunk = address % Chunks.SIZE;
    boolean fits = address + size <= end && (inChunk == 0 || inChunk + size <= Chunks.SIZE);
    return fits ? null : "has the header of a block that cannot lie there";
  }

  /** Returns whether a block that raises no objection has no payload, or an undamaged one. */
  public boolean isIntact(long address) {
    long header = medium.load(address);
    int length = (int) (header & Block.MAX_PAYLOAD);
    if (!Block.hasPayload(header)) {
      return length == 0;
    }
    CRC32C crc = new CRC32C();
    for (int done = 0; done < length; done += PIECE) {
      byte[] piece = new byte[Math.min(PIECE, length - done)];
      medium.read(address + Block.payloadOffset(header) + done, piece);
      crc.update(piece);
    }
    int headersPart = Block.headersPart(header);
    long stored = medium.load(Block.lastWord(address, header)) >>> Integer.SIZE;
    return (int) stored == ((int) crc.getValue() ^ headersPart);
  }

  /** Returns the space that the block at an address takes. */
  public long sizeOf(long address) {
    return SizeClass.roundUp(Block.size(medium.load(address)));
  }
}
