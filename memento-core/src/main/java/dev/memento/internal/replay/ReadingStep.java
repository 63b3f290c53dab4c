package dev.memento.internal.replay;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Claims;
import dev.memento.internal.session.Headroom;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Objects;
import java.util.function.Supplier;

/** The half of a step that changes nothing durable: checked access to blocks, and guards. */
@SuppressWarnings("memento") // It is what the rules for steps rest on.
abstract class ReadingStep implements Step {
  final Medium medium;

  Target target;
  Session session;

  /** The id of the body's thread. */
  private long thread;

  /** The same while the step may be used without further ado, and else 0. */
  private long user;

  // The two blocks last touched and their headers. Once a guard moves, one may be another block.
  private long knownBlock;
  private long knownHeader;
  private long olderBlock;
  private long olderHeader;

  /** The header of the target's root, or 0 until that is touched. */
  private long rootHeader;

  ReadingStep(Target target, Session session) {
    this.target = target;
    this.session = session;
    medium = session.medium();
  }

  /** Readies the step for a body. The object is reused; see Gate on storing references. */
  void reopen(Target newTarget, Session newSession) {
    if (target != newTarget) {
      target = newTarget;
      rootHeader = 0;
    }
    if (session != newSession) {
      session = newSession;
    }
    thread = Thread.currentThread().getId();
    setUsable(true);
  }

  final void setUsable(boolean usable) {
    user = usable ? thread : 0;
  }

  /** Makes a provisional commit durable; returns false if there is none. */
  boolean settle() {
    return false;
  }

  @Override
  public final Buffer buffer(int index) {
    checkOpen();
    return session.scratch.buffer(index);
  }

  @Override
  public final <T> T scratch(Supplier<T> factory) {
    checkOpen();
    return session.scratch.object(factory);
  }

  @Override
  public final long read(long block, int cell) {
    return session.read(cellAddress(block, cell));
  }

  @Override
  public final void readCells(long block, long[] target, int count) {
    long first = firstOfCells(block, target, count);
    medium.loadWords(first, target, count);
    for (int cell = 0; cell < count; cell++) {
      if (!Claims.isPlain(target[cell])) {
        target[cell] = session.read(first + (long) cell * Long.BYTES);
      }
    }
  }

  @Override
  public final long protect(int guard, long block, int cell) {
    long address = cellAddress(block, cell);
    long word = session.read(address);
    while (Word.isReference(word)) {
      setGuard(guard, follow(word));
      if (session.holds(address, word)) {
        break;
      }
      word = session.read(address);
    }
    return word;
  }

  @Override
  public final void guard(int guard, long block) {
    checkOpen();
    if (block == Word.NULL) {
      forgetHeaders();
    }
    setGuard(guard, block == Word.NULL ? 0 : follow(block));
  }

  @Override
  public final long hint(long block, int hint) {
    return medium.load(hintAddress(block, hint));
  }

  @Override
  public final boolean moveHint(long block, int hint, long expected, long update) {
    return medium.compareAndSet(hintAddress(block, hint), expected, update);
  }

  @Override
  public final long field(long block, int field) {
    return medium.loadFixed(fieldAddress(block, field));
  }

  @Override
  public final long sizeOf(long block) {
    return Block.size(header(block));
  }

  @Override
  public final void checkStack() {
    Headroom.check();
  }

  @Override
  public final byte[] payload(long block) {
    return Block.payload(medium, Block.address(block), header(block));
  }

  @Override
  public final void payload(long block, Buffer into) {
    Block.payload(medium, Block.address(block), header(block), into, session.scratch.crc);
  }

  @Override
  public final PoolCorruptException damaged(String problem) {
    String where = target.id == 0 ? "" : " in \"" + target.name() + '"';
    return new PoolCorruptException(medium.name() + " is damaged" + where + ": " + problem);
  }

  @Override
  public final long randomSeed() {
    return medium.randomSeed();
  }

  final void checkOpen() {
    long caller = Thread.currentThread().getId();
    if (caller != user && !(caller == thread && settle())) {
      throw new IllegalStateException("A step is valid only in its body, on that body's thread");
    }
  }

  final long cellAddress(long block, int cell) {
    return Block.word(Block.address(block), index(block, cell, Block.cells(header(block))));
  }

  /** Returns the address of a block's first cell, if it and an array have so many. */
  final long firstOfCells(long block, long[] words, int count) {
    Objects.checkFromIndexSize(0, count, words.length);
    int cells = Block.cells(header(block));
    if (count > cells) {
      throw noSuchWord(block, cells, cells);
    }
    return Block.word(Block.address(block), 0);
  }

  private long hintAddress(long block, int hint) {
    long header = header(block);
    int index = Block.cells(header) + index(block, hint, Block.hints(header));
    return Block.word(Block.address(block), index);
  }

  final long fieldAddress(long block, int field) {
    long header = header(block);
    int before = Block.cells(header) + Block.hints(header);
    return Block.word(Block.address(block), before + index(block, field, Block.fields(header)));
  }

  final long header(long block) {
    checkOpen();
    if (block == knownBlock) {
      return knownHeader;
    } else if (block == olderBlock) {
      return olderHeader;
    }
    return block == target.root && rootHeader != 0 ? rootHeader : loadHeader(block);
  }

  private void setGuard(int guard, long address) {
    long released = session.guard(Objects.checkIndex(guard, GUARDS), address);
    if (address == 0 || isKnown(address) || (released != 0 && isKnown(released))) {
      forgetHeaders();
    }
  }

  private boolean isKnown(long address) {
    return address == Block.address(knownBlock) || address == Block.address(olderBlock);
  }

  private long loadHeader(long block) {
    long header = Block.checkedHeader(medium, follow(block));
    if (block == target.root) {
      rootHeader = header;
    } else {
      olderBlock = knownBlock;
      olderHeader = knownHeader;
      knownBlock = block;
      knownHeader = header;
    }
    return header;
  }

  /** Notes the header of a block that the step has just allocated. */
  final long remember(long block, long header) {
    knownBlock = block;
    knownHeader = header;
    return block;
  }

  /** A header of 0 has no words and no payload, so null is refused as any wrong block is. */
  final void forgetHeaders() {
    knownBlock = Word.NULL;
    knownHeader = 0;
    olderBlock = Word.NULL;
    olderHeader = 0;
  }

  final long follow(long link) {
    if (!Word.isReference(link) || !Block.isIntact(link)) {
      throw damaged("a step expected a link and found " + link);
    }
    return Block.address(link);
  }

  private int index(long block, int index, int count) {
    if (index < 0 || index >= count) {
      throw noSuchWord(block, index, count);
    }
    return index;
  }

  private RuntimeException noSuchWord(long block, int index, int count) {
    return session.isUnpublished(Block.address(block))
        ? new IndexOutOfBoundsException("A new block has no word " + index + " among " + count)
        : damaged(
            "a step expected another kind of block at offset %d, with a word %d where that has %d"
                .formatted(Block.address(block), index, count));
  }
}
