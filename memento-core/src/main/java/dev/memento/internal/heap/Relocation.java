package dev.memento.internal.heap;

import dev.memento.lowlevel.Word;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Where each live block goes when a heap is packed: the large ones come first, and then those of
 * each size class fill a row of chunks in their old order. A new address is worked out from the
 * block's rank in its slab, so nothing is kept for each block.
 */
public final class Relocation {
  /** For each old slab by its chunk, the rank of its first block in its class; or its new chunk. */
  private final long[] starts;

  private final SlabTable slabs = new SlabTable();
  private final int[] firstChunks = new int[SizeClass.COUNT];
  private final BlockSet live;
  private final BlockSet unlinked;
  private final int limit;

  Relocation(List<Slab> old, int firstChunk, BlockSet live, BlockSet unlinked) {
    this.live = live;
    this.unlinked = unlinked;
    starts = new long[old.isEmpty() ? 0 : old.get(old.size() - 1).firstChunk() + 1];
    long[] counts = new long[SizeClass.COUNT];
    int[] chunks = new int[SizeClass.COUNT];
    int next = firstChunk;
    for (Slab slab : old) {
      slabs.add(slab);
      if (slab.sizeClass == SizeClass.NONE) {
        starts[slab.firstChunk()] = next;
        next += slab.chunks();
      } else {
        starts[slab.firstChunk()] = counts[slab.sizeClass];
        counts[slab.sizeClass] += slab.capacity - slab.available();
        chunks[slab.sizeClass] = (int) ((counts[slab.sizeClass] - 1) / slab.capacity) + 1;
      }
    }
    for (int sizeClass = 0; sizeClass < SizeClass.COUNT; sizeClass++) {
      firstChunks[sizeClass] = next;
      next += chunks[sizeClass];
    }
    long[] retired = {0};
    unlinked.forEach(block -> retired[0]++);
    // Two words for each slab and one for each retired block, and a chunk for all the bitmaps.
    int snapshot = Chunks.covering(Long.BYTES * (2L * next + retired[0])) + 1;
    limit = next + snapshot + Heap.MAX_RESERVE;
  }

  /** Returns the chunks that the packed heap needs, with its reserve and room for its snapshot. */
  public int limit() {
    return limit;
  }

  /** Gives {@code action} the old address of each block. */
  public void forEachBlock(LongConsumer action) {
    live.forEach(action);
  }

  /** Returns whether a block starts at an old address. */
  public boolean isLive(long address) {
    return live.contains(address);
  }

  /** Returns whether only a record names the block, so that its own links lead anywhere. */
  public boolean isUnlinked(long address) {
    return unlinked.contains(address);
  }

  /** Returns what a reference to a live block becomes. It keeps its tag. */
  public long move(long reference) {
    return Word.withTag(Block.reference(newAddress(Block.address(reference))), Word.tag(reference));
  }

  /** Returns where a live block goes. */
  public long newAddress(long address) {
    Slab slab = slabs.get(Chunks.containing(address));
    if (slab == null || !live.contains(address)) {
      throw new IllegalArgumentException("No live block is at offset " + address);
    }
    long start = starts[slab.firstChunk()];
    if (slab.sizeClass == SizeClass.NONE) {
      return Chunks.bytes((int) start);
    }
    int index = (int) ((address - slab.start) / slab.blockSize);
    long rank = start + Long.bitCount(~slab.bitmapWord(index / Long.SIZE) & ((1L << index) - 1));
    for (int word = 0; word < index / Long.SIZE; word++) {
      rank += Long.bitCount(~slab.bitmapWord(word));
    }
    int chunk = firstChunks[slab.sizeClass] + (int) (rank / slab.capacity);
    return Chunks.bytes(chunk) + rank % slab.capacity * slab.blockSize;
  }
}
