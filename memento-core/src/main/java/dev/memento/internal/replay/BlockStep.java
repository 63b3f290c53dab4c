package dev.memento.internal.replay;

import dev.memento.error.PoolCorruptException;
import dev.memento.error.PoolFullException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Claims;
import dev.memento.internal.session.Headroom;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Combiner;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What steps with and without a memento share: checked access to blocks, and waiting. */
@SuppressWarnings("memento") // It is what the rules for steps rest on.
abstract class BlockStep implements Step {

  final Medium medium;

  Target target;
  Session session;

  /** The id of the body's thread. */
  private long thread;

  /** The same while the step may be used without further ado, and else 0. */
  private long user;

  private Target.@Nullable Waiter waiter;
  private boolean mayHaveChanged;

  // The two blocks last touched and their headers. Once a guard moves, one may be another block.
  private long knownBlock;
  private long knownHeader;
  private long olderBlock;
  private long olderHeader;

  /** The header of the target's root, or 0 until that is touched. */
  private long rootHeader;

  BlockStep(Target target, Session session) {
    this.target = target;
    this.session = session;
    medium = session.medium();
  }

  /** Readies the step for a body. The object is reused; see Gate on storing references. */
  final void reopen(Target newTarget, Session newSession) {
    if (target != newTarget) {
      target = newTarget;
      rootHeader = 0;
    }
    if (session != newSession) {
      session = newSession;
    }
    thread = Thread.currentThread().getId();
    mayHaveChanged = false;
    setUsable(true);
  }

  final void setUsable(boolean usable) {
    user = usable ? thread : 0;
  }

  /** Returns whether the step's blocks are bookkeeping, which may use the heap's reserve. */
  boolean keepsBooks() {
    return false;
  }

  /** Makes a provisional commit durable; returns false if there is none. */
  boolean settle() {
    return false;
  }

  /** Throws unless the step may write, which one that is being replayed may not. */
  abstract void checkLive();

  /** Readies the record of a commit, if the step keeps one. */
  void open(long value, long resultBlock) {
    checkLive();
  }

  /** Writes that record, for the attempt that has this ticket. */
  void write(long ticket) {}

  /** Makes the attempt whose record is written. */
  boolean attempt(long block, long expected) {
    return session.attempt(block, expected);
  }

  /** Steps out of the session, parks, and steps into one again. */
  abstract void parkOutside(long nanos);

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
  public final long allocate(Shape shape, byte[] payload) {
    int length = Objects.requireNonNull(payload, "payload").length;
    return allocate(Block.header(shape, length), payload, keepsBooks());
  }

  @Override
  public final long allocateFrom(Shape shape, Buffer payload) {
    return allocate(Block.header(shape, payload.length()), payload.array(), keepsBooks());
  }

  @Override
  public final long allocate(Shape shape) {
    return allocate(Block.header(shape), null, keepsBooks());
  }

  @Override
  public final long allocateFromReserve(Shape shape) {
    return allocate(Block.header(shape), null, true);
  }

  @Override
  public final void discard(long block) {
    checkOpen();
    session.discard(addressOf(block));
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

  @Override
  public final void initializeCell(long block, int cell, long word) {
    session.initialize(Block.address(block), cellAddress(block, cell), checkWord(word));
  }

  @Override
  public final void initializeCells(long block, long[] words, int count) {
    firstOfCells(block, words, count);
    for (int cell = 0; cell < count; cell++) {
      checkWord(words[cell]);
    }
    session.initialize(Block.address(block), words, count);
  }

  @Override
  public final void initializeField(long block, int field, long value) {
    session.initialize(Block.address(block), fieldAddress(block, field), value);
  }

  @Override
  public final void retireOnSuccess(long block) {
    checkLive();
    session.retireOnSuccess(follow(block), header(block));
  }

  @Override
  public boolean swap(long block, int cell, long expected, long update) {
    checkLive();
    long address = cellAddress(block, cell);
    checkWord(expected);
    mayHaveChanged = true;
    session.prepare(address, checkWord(update));
    return session.attempt(Block.address(block), expected);
  }

  @Override
  public final boolean swing(long block, int cell, long expected, long update) {
    checkLive();
    if (Word.isReference(update) && session.isUnpublished(Block.address(update))) {
      throw new IllegalArgumentException("A swing cannot publish a new block");
    }
    return session.swing(cellAddress(block, cell), checkWord(expected), checkWord(update));
  }

  @Override
  public final boolean commit(
      long block, int cell, long expected, long update, long value, long resultBlock) {
    long address = cellAddress(block, cell);
    checkWord(expected);
    open(value, resultBlock);
    return attempt(block, expected, session.prepare(address, checkWord(update)));
  }

  @Override
  public final boolean insert(long block, int cell, long newBlock, long value, long resultBlock) {
    return writeOnce(block, cell, checkNew(newBlock), true, value, resultBlock);
  }

  @Override
  public final boolean insertUnflagged(
      long block, int cell, long newBlock, long value, long resultBlock) {
    return writeOnce(block, cell, checkNew(newBlock), false, value, resultBlock);
  }

  @Override
  public final boolean delete(long block, int cell, long value, long resultBlock) {
    return writeOnce(block, cell, Word.DELETED, true, value, resultBlock);
  }

  @Override
  public final void persist(long block, int cell) {
    session.persist(cellAddress(block, cell));
  }

  @Override
  public final void persistBeforeCommit(long block, int cell) {
    session.flush(cellAddress(block, cell), Long.BYTES);
  }

  @Override
  public final void pause(long nanos) {
    checkOpen();
    medium.park(nanos);
  }

  @Override
  public final void awaitChange(long nanos) throws InterruptedException {
    checkLive();
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    session.endStep();
    if (waiter == null) {
      // Enlist and have the caller look once more, or a change just now would go unnoticed.
      waiter = new Target.Waiter();
      target.waiters.add(waiter);
    } else {
      medium.backlog().checkSound();
      if (!waiter.signalled) {
        parkOutside(nanos);
      }
      waiter.signalled = false;
    }
    begin();
  }

  /** Begins the step, or goes on with it after a wait. The caller is inside its session. */
  final void begin() {
    target.checkNotDropped();
    forgetHeaders();
    session.beginStep(target.count);
  }

  final Optional<Combiner.Answer> submit(Request request, Combiner combiner) {
    mayHaveChanged = true;
    try {
      return request.submit(combiner);
    } catch (PoolFullException full) {
      if (request.over) {
        throw full;
      }
      session.shed(); // The batch's session cannot get at what this one holds back.
      return request.submit(combiner);
    }
  }

  /** Ends the body's use of this step. It touches no medium, so it also works in a crash. */
  final void close() {
    setUsable(false);
    if (waiter != null) {
      target.waiters.remove(waiter);
      waiter = null;
    }
    if (mayHaveChanged) {
      target.wakeWaiters();
    }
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

  static long addressOf(long block) {
    if (!Word.isReference(block)) {
      throw new IllegalArgumentException("Not a reference to a block: " + block);
    }
    return Block.address(block);
  }

  private long allocate(long header, byte @Nullable [] payload, boolean fromReserve) {
    checkLive();
    if (Block.count(header) != 0 && target.id == 0) {
      throw new IllegalArgumentException("A structure must start without counted blocks");
    }
    forgetHeaders(); // Such a block may be freed to make room.
    knownBlock = Block.reference(session.allocate(header, payload, fromReserve));
    knownHeader = header;
    return knownBlock;
  }

  private boolean writeOnce(
      long block, int cell, long update, boolean flagged, long value, long resultBlock) {
    long address = cellAddress(block, cell);
    if (session.read(address) != Word.NULL) {
      session.cancel(); // An earlier signature of this slot must not be taken for this one.
      return false;
    }
    open(value, resultBlock);
    return attempt(block, Word.NULL, session.prepareFinal(address, update, flagged));
  }

  private boolean attempt(long block, long expected, long ticket) {
    mayHaveChanged = true;
    write(ticket);
    return attempt(Block.address(block), expected);
  }

  private long checkNew(long block) {
    if (Word.tag(block) != 0 || !session.isUnpublished(addressOf(block))) {
      throw new IllegalArgumentException("Only a new block can be inserted, and without a tag");
    }
    return block;
  }

  /** Returns the address of a block's first cell, if it and an array have so many. */
  private long firstOfCells(long block, long[] words, int count) {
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

  private long fieldAddress(long block, int field) {
    long header = header(block);
    int before = Block.cells(header) + Block.hints(header);
    return Block.word(Block.address(block), before + index(block, field, Block.fields(header)));
  }

  private long header(long block) {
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

  /** A header of 0 has no words and no payload, so null is refused as any wrong block is. */
  private void forgetHeaders() {
    knownBlock = Word.NULL;
    knownHeader = 0;
    olderBlock = Word.NULL;
    olderHeader = 0;
  }

  private long follow(long link) {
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

  /** A number that has outgrown the scalars could pass for a reference, so look at its address. */
  private long checkWord(long word) {
    if (Word.isScalar(word)) {
      return word;
    }
    long address = Block.address(word);
    if (!Word.isReference(word) || !Block.isIntact(word) || address < Claims.TABLE_END) {
      throw new IllegalArgumentException("Neither a scalar nor a reference: " + word);
    }
    if (address >= medium.size()) {
      throw damaged("a link leads to offset " + address + ", which is past the end of the file");
    }
    return word;
  }
}
