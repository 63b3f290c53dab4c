package dev.memento.internal.session;

import dev.memento.error.PoolFullException;
import dev.memento.internal.heap.Allocator;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Limbo;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import java.io.IOException;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * All that a thread needs to work in a pool: a slot for its claims, guards, an allocator and a
 * limbo. It is borrowed for one operation or one memento-less call, so idle workers and finished
 * threads hold none. Blocks are given by address here.
 *
 * <p>A thread may die at any access to the medium. Whatever it was in the middle of is then still
 * described by these objects, and {@link #resolve} and {@link #endStep} finish it from any thread.
 */
public final class Session {
  /** How many blocks may wait for a fence before one is spent on them. */
  private static final int MAX_RIDING_BLOCKS = 8;

  /** What the running step may borrow. */
  public final Scratch scratch = new Scratch();

  final int slot;
  final Gate gate = new Gate();
  final Allocator allocator;
  final Limbo limbo;

  /** Whether the thread that is inside keeps off the medium, for a {@link Pause}. */
  volatile boolean resting;

  private final Sessions sessions;
  private final Medium medium;
  private final Flusher flusher;
  private final Guards guards;
  private final Drafts drafts;
  private final Riders riders;
  private final DetectableCas cas;

  /** The blocks that the attempt in flight would unlink. */
  private final Longs unlinking = new Longs();

  /** How many of those are counted. */
  private int unlinkingCounted;

  /** The count of the latest step's structure. */
  private LongAdder count = new LongAdder();

  private boolean midStep;

  /** Creates a session that the calling thread is inside of. */
  Session(Sessions sessions, int slot, Allocator allocator, Limbo limbo) {
    this.sessions = sessions;
    this.slot = slot;
    this.allocator = allocator;
    this.limbo = limbo;
    medium = sessions.medium();
    flusher = sessions.copier.watch(medium.newFlusher());
    guards = new Guards(sessions.hazards());
    drafts = new Drafts(medium);
    riders = new Riders(flusher, limbo);
    cas = new DetectableCas(medium, flusher, guards, riders, slot);
  }

  /** Returns the medium, which the caller may touch until it parks or releases the session. */
  public Medium medium() {
    return medium;
  }

  /** Leaves the session reserved for the caller, if it is inside. */
  public void park() {
    gate.park();
  }

  /** Re-enters a parked session. */
  public void resume() {
    sessions.checkOpen();
    if (!gate.resume()) {
      throw sessions.closed();
    }
    try {
      sessions.pause.pass(this);
    } catch (RuntimeException | Error failure) {
      gate.park();
      throw failure;
    }
  }

  /** Leaves the session to any thread, if the caller is inside. */
  public void release() {
    gate.release();
  }

  /** Notes a range for the next fence. */
  public void flush(long address, long length) {
    flusher.flush(address, length);
  }

  /** Makes durable what was flushed and the step's unpublished blocks. */
  public void fence() {
    drafts.flushChanges(flusher);
    cas.fence();
  }

  /** Returns the {@linkplain Flusher#clock clock}. */
  public long clock() {
    return flusher.clock();
  }

  /** Returns the durable word that a cell stands for. */
  public long read(long cell) {
    return cas.read(cell);
  }

  /** Returns whether a cell still stands for a word that was read from it. */
  public boolean holds(long cell, long word) {
    return cas.holds(cell, word);
  }

  /** Publishes a hazard pointer, or withdraws it if {@code block} is 0; returns the old one. */
  public long guard(int guard, long block) {
    return guards.set(guard, block);
  }

  /**
   * Returns a new, unpublished block with zeroed words.
   *
   * @param payload begins with the payload, if the header says that there is one
   * @param useReserve whether the block is bookkeeping that a full pool still needs
   */
  public long allocate(long header, byte @Nullable [] payload, boolean useReserve) {
    long size = Block.size(header);
    long block = takeSpace(size, useReserve);
    drafts.add(block, header);
    writeBlank(block, header);
    if (payload != null) {
      Block.writePayload(medium, block, header, payload, scratch.crc);
    }
    return block;
  }

  /** Writes a word of an unpublished block. */
  public void initialize(long block, long word, long value) {
    drafts.store(block, word, value);
  }

  /** Writes the first cells of an unpublished block. */
  public void initialize(long block, long[] cells, int count) {
    drafts.storeCells(block, cells, count);
  }

  /** Returns whether the running step allocated a block and has not published it. */
  public boolean isUnpublished(long block) {
    return drafts.contains(block);
  }

  /** Guards a step's result until the step ends. */
  public void guardResult(long block) {
    guards.set(Guards.RESULT, block);
  }

  /** Gives up an unpublished block. */
  public void discard(long block) {
    drafts.retire(block, limbo);
  }

  /** Takes a block off the step's hands, for a caller that links it without a CAS. */
  public void publish(long block) {
    drafts.markLinkedFrom(Block.reference(block));
    drafts.publishLinked();
  }

  /** Has the block with this address and header retired if the next attempt succeeds. */
  public void retireOnSuccess(long block, long header) {
    unlinking.add(block);
    unlinkingCounted += Block.count(header);
  }

  /** Starts an attempt to write {@code update} to a cell, and returns its ticket. */
  public long prepare(long cell, long update) {
    offerDrafts(update);
    return cas.prepare(cell, update);
  }

  /** Starts an attempt to write a cell for good, which was just seen null; returns its ticket. */
  public long prepareFinal(long cell, long update, boolean flagged) {
    offerDrafts(update);
    return cas.prepareFinal(cell, update, flagged);
  }

  /** Has {@code signature} stored at {@code address} if the prepared attempt succeeds. */
  public void addReceipt(long address, long signature) {
    cas.addReceipt(address, signature);
  }

  /** Makes the prepared attempt on a cell of a guarded block. */
  public boolean attempt(long block, long expected) {
    return conclude(cas.install(block, expected) && cas.resolve());
  }

  /**
   * The same, but a success is provisional: its fence is left to {@link #resolve}, which must come
   * before the session is used for anything but flushing.
   */
  public boolean attemptProvisionally(long block, long expected) {
    return cas.install(block, expected) || conclude(false);
  }

  /** Drops an attempt that cannot succeed before preparing it. */
  public void cancel() {
    unlinking.clear();
    unlinkingCounted = 0;
  }

  /** A CAS that is not made durable until something is to be retired because of it. */
  public boolean swing(long cell, long expected, long update) {
    boolean succeeded = cas.swing(cell, expected, update);
    if (succeeded && !unlinking.isEmpty()) {
      riders.addWord(cell);
      while (!unlinking.isEmpty()) {
        riders.addUnlinked(unlinking.pop());
      }
      addToCount(-unlinkingCounted);
    }
    cancel();
    return succeeded;
  }

  /** Makes a cell durable. */
  public void persist(long cell) {
    cas.persist(cell);
  }

  /** Retires a block that is durably unlinked. */
  public void retire(long block) {
    limbo.retire(block);
  }

  /** Finishes or cancels the attempt in flight, if there is one; returns whether it succeeded. */
  public boolean resolve() {
    return conclude(cas.resolve());
  }

  /** Begins a step on the structure that has this count. */
  public void beginStep(LongAdder structureCount) {
    if (count != structureCount) { // See Gate on storing references.
      count = structureCount;
    }
    midStep = true;
  }

  /** Drops the step's guards and unpublished blocks, and reclaims if that is due. */
  public void endStep() {
    cancel();
    drafts.retireAll(limbo);
    guards.clear();
    if (riders.unlinkedCount() > MAX_RIDING_BLOCKS) {
      fence();
    }
    limbo.reclaimIfDue();
    scratch.trim();
    midStep = false;
  }

  /** Cleans up after a memento-less step that did not reach its end. */
  public void mend() {
    if (midStep) {
      resolve();
      endStep();
    }
  }

  /**
   * Frees what can be freed and gives cached blocks back to the heap. Call it before parking for
   * long: a full pool can take memory from free sessions, but not from parked ones.
   */
  public void shed() {
    if (riders.unlinkedCount() > 0) {
      fence();
    }
    limbo.reclaim();
    allocator.drain();
  }

  boolean isMidStep() {
    return midStep;
  }

  private void writeBlank(long block, long header) {
    long end = block + Block.payloadOffset(header);
    long at = block;
    for (; end - at >= 4 * Long.BYTES; at += 4 * Long.BYTES) {
      medium.storeFour(at, at == block ? header : 0, 0, 0, 0);
    }
    for (; at != end; at += Long.BYTES) {
      medium.store(at, at == block ? header : 0);
    }
  }

  private void offerDrafts(long update) {
    drafts.markLinkedFrom(update);
    drafts.flushChanges(flusher);
  }

  private boolean conclude(boolean succeeded) {
    if (succeeded) {
      addToCount(drafts.publishLinked() - unlinkingCounted);
      while (!unlinking.isEmpty()) {
        limbo.retire(unlinking.pop());
      }
      cas.acknowledge();
    }
    cancel();
    return succeeded;
  }

  private void addToCount(int change) {
    if (change != 0) {
      count.add(change);
    }
  }

  private long takeSpace(long size, boolean mayUseReserve) {
    try {
      return allocator.allocate(size, false);
    } catch (IOException firstRefusal) {
      shed();
      sessions.shedIdle();
    }
    try {
      try {
        return allocator.allocate(size, false);
      } catch (IOException refusal) {
        if (!mayUseReserve) {
          throw refusal;
        }
        return allocator.allocate(size, true);
      }
    } catch (IOException refusal) {
      throw new PoolFullException(
          "%s is full: %d bytes are used and %d more are needed, but it cannot grow: %s"
              .formatted(medium.name(), sessions.usedBytes(), size, refusal.getMessage()),
          refusal);
    }
  }
}
