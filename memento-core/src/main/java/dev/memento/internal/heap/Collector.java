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
  private final Longs unvisited = new Longs();
  private final Frontier frontier;
  private final long[] headers = new long[256];

  /** Creates a collector for a heap whose blocks hang from one outside it, at {@code roots}. */
  public Collector(Medium medium, Space space, long roots) {
    this.roots = roots;
    this.medium = medium;
    firstChunk = space.first();
    end = Chunks.bytes(space.limit());
    frontier = new Frontier(end);
  }

  /**
   * Marks a block and all that it leads to, and returns how many of those marked now are counted.
   *
   * @param cellValue gives the word that the cell at an address stands for
   */
  public long trace(long root, LongUnaryOperator cellValue) {
    if (root == roots) {
      unvisited.add(root);
    } else {
      frontier.add(inHeap(root));
    }
    long count = markFrontier();
    while (!unvisited.isEmpty()) {
      while (!unvisited.isEmpty() && !frontier.hasEnough()) {
        visit(unvisited.pop(), cellValue);
      }
      count += markFrontier();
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
    return mark(address, Block.checkedHeader(medium, inHeap(address)));
  }

  private void visit(long block, LongUnaryOperator cellValue) {
    long header = medium.load(block);
    int cells = Block.cells(header);
    for (int i = 0; i < cells; i++) {
      long word = cellValue.applyAsLong(Block.word(block, i));
      if (Word.isReference(word)) {
        frontier.add(inHeap(Block.address(word)));
      }
    }
    for (int i = 0; i < Block.hints(header); i++) {
      hints.add(Block.word(block, cells + i));
    }
  }

  /** Returns how many of the blocks that it marks are counted. */
  private long markFrontier() {
    long count = 0;
    int links = frontier.take();
    for (int first = 0; first < links; first += headers.length) {
      count += markBatch(first, Math.min(headers.length, links - first));
    }
    return count;
  }

  /** Each header misses the cache. In a loop that does nothing else, those waits overlap. */
  private int markBatch(int first, int length) {
    for (int i = 0; i < length; i++) {
      headers[i] = Block.checkedHeader(medium, frontier.get(first + i));
    }
    int count = 0;
    for (int i = 0; i < length; i++) {
      long block = frontier.get(first + i);
      long header = headers[i];
      if (mark(block, header)) {
        count += Block.count(header);
        if (Block.cells(header) + Block.hints(header) > 0) {
          unvisited.add(block);
        }
      }
    }
    return count;
  }

  private long inHeap(long address) {
    if (Chunks.containing(address) < firstChunk || address >= end || address % Long.BYTES != 0) {
      throw Block.damaged(medium, address, "is outside the heap");
    }
    return address;
  }

  private boolean mark(long address, long header) {
    int chunk = Chunks.containing(address);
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
