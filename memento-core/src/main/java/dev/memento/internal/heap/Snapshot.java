package dev.memento.internal.heap;

import dev.memento.internal.medium.Medium;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The heap as a clean close leaves it, written into free chunks so that the next open need not
 * trace. It is only a shortcut: without it, or with a damaged one, the {@link Collector} runs.
 *
 * <pre>
 * snapshot  | length | checksum | chunk count | chunks ... | slab count | slabs ... | retired ... |
 * chunk     | one more than its size class if it is a full slab of small blocks, else 0: 8 |
 * slab      | first chunk: 32 | block size: 32 | has free blocks: 8 | if so, its bitmap ... |
 * </pre>
 */
public final class Snapshot {
  private static final int CONTENTS = 2 * Long.BYTES;

  private Snapshot() {}

  /**
   * Saves a heap that is at rest, with its allocators drained, and returns the chunk it starts at.
   *
   * @throws IOException if there is no room for it
   */
  public static int write(Medium medium, Heap heap, Longs retired) throws IOException {
    List<Slab> slabs = new ArrayList<>();
    byte[] full = heap.codeFullSlabs(slabs);
    long length = 2L * Integer.BYTES + full.length + (long) Long.BYTES * retired.size();
    for (Slab slab : slabs) {
      length += 2 * Integer.BYTES + 1 + Long.BYTES * (long) savedBitmapLength(slab);
    }
    if (length > Block.MAX_PAYLOAD) {
      throw new IOException("the heap is too fragmented to save");
    }
    ByteBuffer out = ByteBuffer.allocate((int) length);
    out.putInt(full.length).put(full).putInt(slabs.size());
    for (Slab slab : slabs) {
      int words = savedBitmapLength(slab);
      out.putInt(slab.firstChunk()).putInt((int) slab.blockSize).put((byte) Math.min(words, 1));
      for (int word = 0; word < words; word++) {
        out.putLong(slab.bitmapWord(word));
      }
    }
    for (int i = 0; i < retired.size(); i++) {
      out.putLong(retired.get(i));
    }
    int chunk = heap.takeChunks(Chunks.covering(CONTENTS + length), true);
    long address = Chunks.bytes(chunk);
    medium.store(address, length);
    medium.store(address + Long.BYTES, Checksum.add(Checksum.SEED, out.array()));
    medium.write(address + CONTENTS, out.array());
    return chunk;
  }

  /** Reads the snapshot that starts at {@code chunk}, unless it is damaged. */
  public static Optional<Census> read(Medium medium, int chunk) {
    long address = Chunks.bytes(chunk);
    long length = medium.load(address);
    if (length < 0 || length > Math.min(Block.MAX_PAYLOAD, medium.size() - address - CONTENTS)) {
      return Optional.empty();
    }
    byte[] contents = new byte[(int) length];
    medium.read(address + CONTENTS, contents);
    if (Checksum.add(Checksum.SEED, contents) != medium.load(address + Long.BYTES)) {
      return Optional.empty();
    }
    try {
      return Optional.of(parse(ByteBuffer.wrap(contents)));
    } catch (BufferUnderflowException | IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }

  private static Census parse(ByteBuffer in) {
    int chunks = in.getInt();
    require(chunks >= 0 && chunks <= in.remaining());
    byte[] full = new byte[chunks];
    in.get(full);
    for (byte code : full) {
      require(code >= 0 && code <= SizeClass.COUNT);
    }
    Census census = new Census(new SlabTable(full), new Longs());
    for (int left = in.getInt(); left > 0; left--) {
      int chunk = in.getInt();
      int blockSize = in.getInt();
      require(blockSize > 0 && blockSize == SizeClass.roundUp(blockSize));
      require(chunk >= 0 && chunk <= chunks - Chunks.covering(blockSize) && full[chunk] == 0);
      Slab slab = new Slab(chunk, blockSize, false);
      int words = in.get() == 0 ? 0 : slab.bitmapLength();
      for (int word = 0; word < words; word++) {
        slab.setBitmapWord(word, in.getLong());
      }
      census.slabs().add(slab);
    }
    while (in.hasRemaining()) {
      census.retired().add(in.getLong());
    }
    return census;
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException("malformed snapshot");
    }
  }

  private static int savedBitmapLength(Slab slab) {
    return slab.available() > 0 ? slab.bitmapLength() : 0;
  }
}
