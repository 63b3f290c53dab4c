package dev.memento.cli.walk;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.BlockChecks;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.pool.PoolImage;
import dev.memento.internal.session.Claims;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The blocks of a pool's image. It is a step, so that a structure's own code can read them. */
public final class Blocks extends ReadOnlyStep {
  /** A longer payload is checked before it is copied, in case its length is what is damaged. */
  private static final long SMALL = 64 << 10;

  private final PoolImage image;
  private final Medium medium;
  private final BlockChecks checks;

  /** Creates the reader of an image. */
  public Blocks(PoolImage image) {
    this.image = image;
    medium = image.medium();
    checks = new BlockChecks(medium, image.space());
  }

  /** Returns where a block starts. */
  public static long offset(long block) {
    return Block.address(block);
  }

  /** Returns where one of a block's cells is. */
  public static long offset(long block, int cell) {
    return Block.word(Block.address(block), cell);
  }

  /** Returns whether a word is a link to a block of this shape. */
  public boolean has(long link, Shape shape) {
    return objection(link) == null && Block.hasShape(header(link), shape);
  }

  /** Returns whether a word is a link to a block that passes its checksum, if it has one. */
  public boolean isIntact(long link) {
    return objection(link) == null && checks.isIntact(offset(link));
  }

  /** Returns the shape of a block. */
  public Shape shape(long block) {
    long header = header(block);
    return new Shape(
        Block.cells(header), Block.hints(header), Block.fields(header), Block.count(header) > 0);
  }

  /** Returns whether a block has a payload, if only an empty one. */
  public boolean hasPayload(long block) {
    return Block.hasPayload(header(block));
  }

  /** Returns whether {@link #read} would return. */
  public boolean isReadable(long block, int cell) {
    return image.tryValueOf(offset(block, cell)).isPresent();
  }

  /** Returns whether an insert or a delete wrote a cell. */
  public boolean isSigned(long block, int cell) {
    long stored = medium.load(offset(block, cell));
    return !Claims.isClaim(stored) && stored != read(block, cell);
  }

  @Override
  public long read(long block, int cell) {
    long offset = offset(block, Objects.checkIndex(cell, Block.cells(header(block))));
    try {
      return image.valueOf(offset);
    } catch (PoolCorruptException overwritten) {
      throw new Damage(offset, Finding.of(offset, overwritten).problem());
    }
  }

  /** Returns null in a pool that was not closed, where recovery would clear it. */
  @Override
  public long hint(long block, int hint) {
    return image.left() == PoolImage.Left.CLOSED
        ? medium.load(offset(block, Block.cells(header(block)) + hint))
        : Word.NULL;
  }

  @Override
  public long field(long block, int field) {
    long header = header(block);
    int index = Objects.checkIndex(field, Block.fields(header));
    return medium.load(offset(block, Block.cells(header) + Block.hints(header) + index));
  }

  @Override
  public byte[] payload(long block) {
    long header = header(block);
    byte[] payload =
        Block.size(header) <= SMALL || checks.isIntact(offset(block))
            ? Block.intactPayload(medium, offset(block), header)
            : null;
    if (payload == null) {
      throw new Damage(
          offset(block),
          Block.hasPayload(header) ? "the block fails its checksum" : "the block holds no value");
    }
    return payload;
  }

  @Override
  public PoolCorruptException damaged(String problem) {
    return new PoolCorruptException(problem);
  }

  @Override
  public long sizeOf(long block) {
    return checks.sizeOf(offset(block));
  }

  /** Returns why a word is no link to a block, or null if it is one. */
  @Nullable String objection(long link) {
    if (!Word.isReference(link) || !Block.isIntact(link)) {
      return "a link is overwritten by " + link;
    }
    String objection = checks.objection(offset(link));
    return objection == null
        ? null
        : "a link leads to offset " + offset(link) + ", which " + objection;
  }

  private long header(long block) {
    return medium.load(offset(block));
  }
}
