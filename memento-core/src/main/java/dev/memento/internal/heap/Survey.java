package dev.memento.internal.heap;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.medium.Medium;
import dev.memento.lowlevel.Word;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;

/**
 * A trace like the {@link Collector}'s that also checks each payload, and that reports damage and
 * goes on. It looks at each block once, so it ends on any file.
 */
public final class Survey {
  /**
   * What a trace found.
   *
   * @param blocks how many blocks
   * @param bytes the space they take
   * @param counted how many of them are counted
   */
  public record Tally(long blocks, long bytes, long counted) {}

  private final Medium medium;
  private final Space space;
  private final long roots;
  private final LongUnaryOperator cellValue;
  private final LongConsumer progress;
  private final BlockChecks checks;
  private final Collector collector;
  private final BlockSet seen = new BlockSet();
  private final BlockSet kept = new BlockSet();
  private long blocks;
  private long bytes;
  private long counted;

  /**
   * Creates a survey of a heap whose blocks hang from one outside it, at {@code roots}.
   *
   * @param cellValue gives the word that the cell at an address stands for, or throws
   * @param progress hears the size of each block
   */
  public Survey(
      Medium medium, Space space, long roots, LongUnaryOperator cellValue, LongConsumer progress) {
    this.medium = medium;
    this.space = space;
    this.roots = roots;
    this.cellValue = cellValue;
    this.progress = progress;
    checks = new BlockChecks(medium, space);
    collector = new Collector(medium, space, roots);
  }

  /** Checks a block and all that it leads to, and returns the tally of those not seen before. */
  public Tally trace(long root, Consumer<Finding> findings) {
    Tally before = total();
    Longs unvisited = new Longs();
    if (root == roots || enter(root, root, findings)) {
      unvisited.add(root);
    }
    while (!unvisited.isEmpty()) {
      long block = unvisited.pop();
      int cells = Block.cells(medium.load(block));
      for (int i = 0; i < cells; i++) {
        long cell = Block.word(block, i);
        long word = read(cell, findings);
        if (Word.isReference(word) && enter(cell, Block.address(word), findings)) {
          unvisited.add(Block.address(word));
        }
      }
    }
    return new Tally(blocks - before.blocks, bytes - before.bytes, counted - before.counted);
  }

  /** Checks a block that a record names, without following its links. Call it after tracing. */
  public void keep(long record, long address, Consumer<Finding> findings) {
    if (enter(record, address, findings)) {
      kept.add(address);
    }
  }

  /** Returns the tally of all blocks so far. */
  public Tally total() {
    return new Tally(blocks, bytes, counted);
  }

  /** Reports where the heap that a clean close saved differs from the one that was traced. */
  public void compare(Census saved, Consumer<Finding> findings) {
    BlockSet linked = BlockSet.linkedIn(saved);
    BlockSet retired = BlockSet.of(saved.retired());
    Mismatch unreached =
        new Mismatch("in use when the pool was closed, but no link leads there now");
    Mismatch free = new Mismatch("linked, but free or retired when the pool was closed");
    Mismatch resized = new Mismatch("of another size than when the pool was closed");
    linked.forEach(block -> unreached.noteIf(!seen.contains(block) || kept.contains(block), block));
    seen.forEach(
        block -> {
          Slab slab = saved.slabs().get(Chunks.containing(block));
          boolean inUse =
              linked.contains(block) || (kept.contains(block) && retired.contains(block));
          free.noteIf(!inUse, block);
          resized.noteIf(inUse && slab != null && slab.blockSize != checks.sizeOf(block), block);
        });
    unreached.report(findings);
    free.report(findings);
    resized.report(findings);
  }

  /** Returns where the blocks go if they are packed. The survey must have found no damage. */
  public Relocation pack() {
    return new Relocation(collector.census().slabs().all(), space.first(), seen, kept);
  }

  private long read(long cell, Consumer<Finding> findings) {
    try {
      return cellValue.applyAsLong(cell);
    } catch (PoolCorruptException damaged) {
      findings.accept(Finding.of(cell, damaged));
      return Word.NULL;
    }
  }

  /** Returns whether a link leads to a new block, whose own links are worth following. */
  private boolean enter(long link, long address, Consumer<Finding> findings) {
    String objection = checks.objection(address);
    if (objection != null) {
      findings.accept(
          new Finding(link, "a link leads to offset " + address + ", which " + objection));
      return false;
    }
    if (!seen.add(address)) {
      return false;
    }
    long size = checks.sizeOf(address);
    blocks++;
    bytes += size;
    counted += Block.count(medium.load(address));
    progress.accept(size);
    if (!checks.isIntact(address)) {
      // Not marked: if the header is what is damaged, it must not set the size of its neighbours.
      findings.accept(new Finding(address, "the block fails its checksum"));
      return true;
    }
    try {
      return collector.mark(address);
    } catch (PoolCorruptException misfit) {
      findings.accept(Finding.of(address, misfit));
      return false;
    }
  }

  /** Makes one finding of all blocks that have the same thing wrong. */
  private static final class Mismatch {
    private final String problem;
    private long first;
    private long count;

    Mismatch(String problem) {
      this.problem = problem;
    }

    void noteIf(boolean wrong, long block) {
      if (wrong && count++ == 0) {
        first = block;
      }
    }

    void report(Consumer<Finding> findings) {
      if (count > 0) {
        String subject = count == 1 ? "this block" : count + " blocks, of which this is the first";
        findings.accept(new Finding(first, subject + ": " + problem));
      }
    }
  }
}
