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
  private static final int BATCH = 512;

  private final Medium medium;
  private final long roots;
  private final int firstChunk;
  private final long end;
  private final SlabTable slabs = new SlabTable();
  private final BitSet usedChunks = new BitSet();
  private final Longs retired = new Longs();
  private final Longs hints = new Longs();
  private final long[] targets = new long[BATCH];
  private final long[] headers = new long[BATCH];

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
    long rootHeader = root == roots ? medium.load(root) : headerAt(root);
    if (root == roots || mark(root, rootHeader)) {
      count += Block.count(rootHeader);
      unvisited.add(root);
    }
    while (!unvisited.isEmpty()) {
      long block = unvisited.pop();
      long header = medium.load(block);
      int cells = Block.cells(header);
      for (int first = 0; first < cells; first += BATCH) {
        int links = gather(Block.word(block, first), Math.min(BATCH, cells - first), cellValue);
        count += markGathered(links, unvisited);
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
    return mark(address, headerAt(address));
  }

  /** Finds the links in a row of cells, and the headers that they lead to; returns how many. */
  private int gather(long firstCell, int cells, LongUnaryOperator cellValue) {
    int links = 0;
    for (int i = 0; i < cells; i++) {
      long word = cellValue.applyAsLong(firstCell + (long) i * Long.BYTES);
      if (Word.isReference(word)) {
        targets[links++] = Block.address(word);
      }
    }
    for (int i = 0;
        i < links;
        i++) { // Each misses the cache. In so short a loop, the waits overlap.
      headers[i] = headerAt(targets[i]);
    }
    return links;
  }

  private int markGathered(int links, Longs unvisited) {
    int count = 0;
    for (int i = 0; i < links; i++) {
      if (mark(targets[i], headers[i])) {
        count += Block.count(headers[i]);
        if (Block.cells(headers[i]) + Block.hints(headers[i]) > 0) {
          unvisited.add(targets[i]);
        }
      }
    }
    return count;
  }

  private long headerAt(long address) {
    if (Chunks.containing(address) < firstChunk || address >= end || address % Long.BYTES != 0) {
      throw Block.damaged(medium, address, "is outside the heap");
    }
    return Block.checkedHeader(medium, address);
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
