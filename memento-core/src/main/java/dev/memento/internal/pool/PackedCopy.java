package dev.memento.internal.pool;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.heap.Relocation;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Claims;
import dev.memento.lowlevel.Word;
import java.util.function.LongConsumer;

/**
 * Writes an undamaged pool into an empty medium, with no gaps between its blocks. The copy is what
 * recovery and a clean close would make of the pool, but for the addresses:
 *
 * <ul>
 *   <li>A reference keeps its tag, and a signed word its signature.
 *   <li>A claim becomes its value and each record is settled, so the slots start empty.
 *   <li>Hints are cleared, as in a crash, since only their structure knows what they mean.
 *   <li>A block that only a record pins keeps its fields and payload, and loses its stale links.
 *   <li>Records and names, whose checksums cover references, are sealed again.
 * </ul>
 */
public final class PackedCopy {
  private static final int PIECE = 64 << 10;

  private final PoolImage image;
  private final Medium source;
  private final Relocation relocation;

  /** Prepares the copying of an image, which uses that up. */
  public PackedCopy(PoolImage image, Relocation relocation) {
    this.image = image;
    this.relocation = relocation;
    source = image.medium();
  }

  /** Returns the length that the copy will have. */
  public long size() {
    return Math.max(Settings.SMALLEST, Chunks.bytes(relocation.limit()));
  }

  /**
   * Writes the copy, durably, and closes the medium.
   *
   * @param progress hears the size of each block
   */
  public void writeTo(Medium target, LongConsumer progress) {
    Settings settings = new Settings(size(), size(), false, HeapPolicy.DEFAULT);
    try {
      var unused = new Header(target, settings);
      image.workers().forEach(worker -> image.history(worker).prepareMove(relocation));
      relocation.forEachBlock(block -> progress.accept(copy(block, target)));
      moveCells(Header.ROOTS, target, Header.ROOTS);
      image.names().forEach(name -> Name.reseal(target, relocation.move(name.entry())));
    } catch (RuntimeException | Error failure) {
      try (target) {
        throw failure;
      }
    }
    Engine.open(target, settings).close(); // Traces the heap, and saves it and the counts.
  }

  /** Returns the size of the block. */
  private long copy(long block, Medium target) {
    long header = source.load(block);
    long moved = relocation.newAddress(block);
    target.store(moved, header);
    if (!relocation.isUnlinked(block)) {
      moveCells(block, target, moved);
    }
    long size = Block.size(header);
    for (long at = Block.word(0, Block.cells(header) + Block.hints(header)); at < size; ) {
      byte[] piece = new byte[(int) Math.min(PIECE, size - at)];
      source.read(block + at, piece);
      target.write(moved + at, piece);
      at += piece.length;
    }
    return size;
  }

  private void moveCells(long block, Medium target, long moved) {
    int cells = Block.cells(source.load(block));
    for (int i = 0; i < cells; i++) {
      long stored = source.load(Block.word(block, i));
      long value = image.valueOf(Block.word(block, i));
      long word = Claims.isClaim(stored) ? value : stored;
      // A signed word ends as the reference that it stands for does.
      long change = Word.isReference(value) ? value ^ relocation.move(value) : 0;
      target.store(Block.word(moved, i), word ^ change);
    }
  }
}
