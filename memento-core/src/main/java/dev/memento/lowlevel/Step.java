package dev.memento.lowlevel;

import dev.memento.error.PoolCorruptException;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's access to a pool's blocks, for the length of one step. Not for implementing: methods
 * may be added.
 *
 * <p>A step is a lock-free loop that ends in exactly one of two ways: a {@link #commit} succeeds,
 * or, if there is nothing to change, it {@link #record}s what it saw. Here is a whole counter:
 *
 * <pre>{@code
 * static long increment(Step step, long root) {
 *   if (step.isRecorded()) return step.recordedValue();
 *   while (true) {
 *     long count = step.read(root, 0);
 *     if (step.commit(root, 0, count, count + 1, count, Word.NULL)) return count;
 *   }
 * }
 * }</pre>
 *
 * <p>After a crash the step either finds its record or starts afresh; it never resumes halfway.
 * Whatever it reads from a cell is durable, so a body contains no flush and no fence.
 *
 * <p><b>Memory.</b> A step may touch a block that is the structure's root, that it allocated and
 * has not published, or that one of its {@link #GUARDS} guards protects. A block that it allocates
 * belongs to it until a successful swap or commit links to it, directly or through other new
 * blocks; otherwise it is freed when the step ends. Whoever unlinks a block {@linkplain
 * #retireOnSuccess retires} it. None of this leaks or frees twice in a crash.
 *
 * <p>A lock of the structure's own may stand in for guards. A step remembers the shapes of the
 * blocks that it has touched, so after letting go of such a lock it must put any {@linkplain #guard
 * guard} on {@link Word#NULL}, which forgets them, before it touches a block again.
 *
 * <p><b>Damage.</b> Payloads carry a checksum and references a parity bit; scalars, fields and
 * hints carry nothing. Following a word that is no reference, or asking a published block for a
 * word that it lacks, throws {@link PoolCorruptException}, since a damaged link looks just so.
 */
public interface Step {
  /** The number of guards that a step has. */
  int GUARDS = 4;

  /** The number of buffers that a step can borrow. */
  int BUFFERS = 3;

  /** Lends a buffer, emptied, until the step ends or waits. */
  Buffer buffer(int index);

  /**
   * Lends an object until the step ends or waits: a new one from {@code factory}, which should be a
   * constant, or one that an earlier step was lent, as that left it.
   */
  <T> T scratch(Supplier<T> factory);

  /** Declares an argument, which a replay must repeat. Call it before {@link #isRecorded}. */
  void argument(long value);

  /** Declares an encoded argument, which a replay must repeat. */
  void argument(byte @Nullable [] encoded);

  /** Declares the contents of a buffer as an argument, as {@link #argument(byte[])} would. */
  void argumentFrom(Buffer encoded);

  /**
   * Returns whether this step was already taken. If so, the body must only rebuild its result from
   * {@link #recordedValue} and {@link #recordedBlock}. Always false without a memento.
   *
   * @throws dev.memento.error.ReplayDivergedException if another step was recorded here
   */
  boolean isRecorded();

  /** Returns the value that the step ended with. */
  long recordedValue();

  /**
   * Returns the block that the step ended with, or {@link Word#NULL}. The record has kept its
   * fields and payload, even if it was retired, but not the blocks it links to: leave its cells
   * alone.
   */
  long recordedBlock();

  /** Returns the durable word in a cell. A reference read so is not safe to follow. */
  long read(long block, int cell);

  /** Reads a block's first {@code count} cells, each as {@link #read} does, in no given order. */
  default void readCells(long block, long[] target, int count) {
    for (int cell = 0; cell < count; cell++) {
      target[cell] = read(block, cell);
    }
  }

  /**
   * Returns the durable word in a cell, and puts a guard on it if it is a reference. The guard is
   * effective provided that the block referred to cannot have been retired while the cell still
   * links to it; for a link out of a retired block, check afterwards that it was still reachable.
   */
  long protect(int guard, long block, int cell);

  /**
   * Puts a guard on a block, in place of the guard's previous one. It is effective once the caller
   * has then seen that the block is not yet retired.
   */
  void guard(int guard, long block);

  /** Returns a hint. A hint keeps no block alive: move it off a block before retiring that. */
  long hint(long block, int hint);

  /** Changes a hint if it holds {@code expected}. Costs no fence. */
  boolean moveHint(long block, int hint, long expected, long update);

  /** Returns how many bytes a block takes. */
  long sizeOf(long block);

  /**
   * Throws {@link StackOverflowError} unless the stack has room for the library's calls. Each step
   * begins so; one that a user's code calls back into must do it again.
   */
  void checkStack();

  /** Returns a field. */
  long field(long block, int field);

  /**
   * Returns a copy of the payload that a block was allocated with.
   *
   * @throws PoolCorruptException if it fails its checksum, or there is none
   */
  byte[] payload(long block);

  /** Like {@link #payload(long)}, in place of the contents of a buffer. */
  void payload(long block, Buffer target);

  /**
   * Returns a reference to a new block whose words are all zero. Costs no fence.
   *
   * @throws dev.memento.error.PoolFullException if there is no room
   */
  long allocate(Shape shape, byte[] payload);

  /** Like {@link #allocate(Shape, byte[])}, with the contents of a buffer. */
  long allocateFrom(Shape shape, Buffer payload);

  /** Returns a reference to a new block without a payload. */
  long allocate(Shape shape);

  /**
   * Like {@link #allocate(Shape)}, but may use space that a full pool keeps back. It is for the few
   * small blocks that removing something takes.
   */
  long allocateFromReserve(Shape shape);

  /** Gives up a block that this step allocated and has not published, before the step ends. */
  void discard(long block);

  /**
   * Returns the exception to throw when the blocks break the structure's invariants. It names the
   * file and the structure.
   */
  PoolCorruptException damaged(String problem);

  /** Returns a number that outsiders cannot guess, for seeding a hash. A crash test fixes it. */
  long randomSeed();

  /** Sets a cell of a block that this step allocated and has not published. */
  void initializeCell(long block, int cell, long word);

  /** Sets the first {@code count} cells of such a block. */
  default void initializeCells(long block, long[] words, int count) {
    for (int cell = 0; cell < count; cell++) {
      initializeCell(block, cell, words[cell]);
    }
  }

  /** Sets a field of a block that this step allocated and has not published. */
  void initializeField(long block, int field, long value);

  /**
   * Says that the next attempt to change a cell, if it succeeds, unlinks {@code block}. Its space
   * is then reused once no guard and no record names it.
   */
  void retireOnSuccess(long block);

  /**
   * A durable CAS that is not recorded: for helping, where it does not matter who does the work.
   * Costs two fences.
   */
  boolean swap(long block, int cell, long expected, long update);

  /**
   * The detectable CAS. On success the step is taken, and a replay will find {@code value} and
   * {@code resultBlock}; on failure nothing has happened. Costs two fences, or one on failure.
   *
   * @param resultBlock a block that this step may touch, or {@link Word#NULL}
   */
  boolean commit(long block, int cell, long expected, long update, long value, long resultBlock);

  /**
   * Returns whether the step's commit still lacks its second fence. That is left to the end of the
   * operation where fences are dear, so as to be shared. Any other use of the step has the fence
   * issued first, so a step that only tidies up after its commit should ask, and leave that to the
   * next caller.
   */
  boolean isProvisional();

  /**
   * A CAS that costs no fence, and that a crash may undo. It is for a change that follows from
   * durable state and that any thread can make again, such as unlinking a node that is marked as
   * deleted. It cannot publish a new block. What it retires waits until it is durable.
   */
  boolean swing(long block, int cell, long expected, long update);

  /**
   * A plain store, for the holder of a lock of the structure's own, to a cell that no swap, commit,
   * insert or delete ever aims at. It cannot publish a new block. Readers see the word at once, but
   * a crash may undo it until the cell is {@linkplain #persist persisted}.
   */
  void overwrite(long block, int cell, long word);

  /**
   * Like {@link #commit}, for linking a new block into a null cell that will never change again.
   * The cell itself then shows who filled it, so no thread has to be told. Until the link is
   * durable it is flagged, and a reader that meets the flag makes it so.
   */
  boolean insert(long block, int cell, long newBlock, long value, long resultBlock);

  /**
   * Like {@link #insert} without the flag, which saves a CAS. A reader may see the link before it
   * is durable, and must call {@link #persist} before it lets anything depend on it.
   */
  boolean insertUnflagged(long block, int cell, long newBlock, long value, long resultBlock);

  /** Like {@link #insert}, but sets the null cell to {@link Word#DELETED}, for good. */
  boolean delete(long block, int cell, long value, long resultBlock);

  /** Makes what was just read from a cell durable. Costs one fence. */
  void persist(long block, int cell);

  /**
   * Has this step's next commit or swap make a cell durable before it takes effect, unless a {@link
   * #persist} comes first and does so. Costs no fence.
   */
  void persistBeforeCommit(long block, int cell);

  /**
   * Sleeps for at most {@code nanos}, while another thread holds a lock that the step needs. The
   * step keeps its guards and blocks, and keeps the pool from closing.
   */
  void pause(long nanos);

  /**
   * Has a request served, by this thread or another. If it is answered, the step is taken and a
   * replay will find the answer's value and block; if it is declined, nothing has happened.
   *
   * @param lane which of the structure's {@link Combiner#LANES} locks to use
   * @param combiner serves the lane, if this thread gets to; the first request is then its own
   */
  Optional<Combiner.Answer> combine(int lane, Combiner combiner, long code, byte[] argument);

  /**
   * Takes the step without changing anything. Costs one fence, or none without a memento.
   *
   * @param resultBlock a published block that this step may touch, or {@link Word#NULL}
   */
  void record(long value, long resultBlock);

  /**
   * Waits for another step to commit on this structure, for at most {@code nanos}. It may return
   * early, so call it in a loop that looks again. Drops all guards and unpublished blocks, and does
   * not keep the pool from closing.
   */
  void awaitChange(long nanos) throws InterruptedException;
}
