package dev.memento.internal.replay;

import dev.memento.error.PoolFullException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.session.Claims;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Combiner;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What steps with and without a memento share: allocating, writing and waiting. */
@SuppressWarnings("memento") // It is what the rules for steps rest on.
abstract class BlockStep extends ReadingStep {
  private Target.@Nullable Waiter waiter;
  private boolean mayHaveChanged;

  BlockStep(Target target, Session session) {
    super(target, session);
  }

  @Override
  final void reopen(Target newTarget, Session newSession) {
    super.reopen(newTarget, newSession);
    mayHaveChanged = false;
  }

  /** Returns whether the step's blocks are bookkeeping, which may use the heap's reserve. */
  boolean keepsBooks() {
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
    return session.swing(cellAddress(block, cell), checkWord(expected), checkPublished(update));
  }

  @Override
  public final void overwrite(long block, int cell, long word) {
    checkLive();
    medium.store(cellAddress(block, cell), checkPublished(word));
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
    return remember(Block.reference(session.allocate(header, payload, fromReserve)), header);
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

  private long checkPublished(long word) {
    if (Word.isReference(word) && session.isUnpublished(Block.address(word))) {
      throw new IllegalArgumentException("A swing or an overwrite cannot publish a new block");
    }
    return checkWord(word);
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
