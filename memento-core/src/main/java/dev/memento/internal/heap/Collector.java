package dev.memento.internal.heap;

import dev.memento.internal.medium.Medium;
import dev.memento.lowlevel.Word;
import java.util.BitSet;
import java.util.function.LongUnaryOperator;

/**
 * Finds the live blocks after a crash; all other space is free. It only reads, and it checks each
 * block that it reaches, so a damaged pool is refused as it is.
 */
public final class Collector {
  private final Medium medium;
  private final long roots;
  private final int firstChunk;
  private final long end;
  private final SlabTable slabs = new SlabTable();
  private final BitSet usedChunks = new BitSet();
  private final Longs retired = new Longs();
  private final Longs hints = new Longs();

  /** Creates a collector for a heap whose blocks hang from one outside it, at {@code roots}. */
  public Collector(Medium medium, Space space, long roots) {
    this.roots = roots;
    this.medium = medium;
    firstChunk = space.first();
    end = Chunks.bytes(space.limit());
  }

  /**
   * Marks a block and all that it leads to, and returns how many of those marked now are counted.
   *
   * @param cellValue gives the word that the cell at an address stands for
   */
  public long trace(long root, LongUnaryOperator cellValue) {
    long count = 0;
    Longs unvisited = new Longs();
    if (root == roots || mark(root)) {
      unvisited.add(root);
    }
    while (!unvisited.isEmpty()) {
      long block = unvisited.pop();
      long header = medium.load(block);
      count += Block.count(header);
      int cells = Block.cells(header);
      for (int i = 0; i < cells; i++) {
        long word = cellValue.applyAsLong(Block.word(block, i));
        if (Word.isReference(word) && mark(Block.address(word))) {
          unvisited.add(Block.address(word));
        }
      }
      for (int i = 0; i < Block.hints(header); i++) {
        hints.add(Block.word(block, cells + i));
      }
    }
    return count;
  }

  /** Marks a block that a record names, without following its links. Call it after tracing. */
  public void keep(long address) {
    if (mark(address)) {
      retired.add(address);
    }
  }

  /** Returns what was marked. */
  public Census census() {
    return new Census(slabs, retired);
  }

  /** Clears the hints of the traced blocks: a crash may have left them naming freed blocks. */
  public void clearHints() {
    for (int i = 0; i < hints.size(); i++) {
      medium.store(hints.get(i), Word.NULL);
    }
  }

  boolean mark(long address) {
    int chunk = Chunks.containing(address);
    if (chunk < firstChunk || address >= end || address % Long.BYTES != 0) {
      throw Block.damaged(medium, address, "is outside the heap");
    }
    long header = Block.checkedHeader(medium, address);
    long blockSize = SizeClass.roundUp(Block.size(header));
    Slab slab = slabs.get(chunk);
    if (slab == null) {
      slab = new Slab(chunk, blockSize, true);
      int after = chunk + slab.chunks();
      if (Chunks.bytes(after) > end || !usedChunks.get(chunk, after).isEmpty()) {
        throw Block.damaged(medium, address, "overlaps another block or the end of the file");
      }
      usedChunks.set(chunk, after);
      slabs.add(slab);
    }
    if (slab.blockSize != blockSize || !slab.startsBlock(address)) {
      throw Block.damaged(medium, address, "does not fit among its neighbours");
    }
    return slab.mark(address);
  }
}
