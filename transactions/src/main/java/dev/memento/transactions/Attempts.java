package dev.memento.transactions;

import dev.memento.codec.Codec;
import dev.memento.error.PoolFullException;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import dev.memento.transactions.Transactions.Call;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a body inside one step, again and again until an attempt commits or throws. */
final class Attempts {
  /** After so many conflicts, the other transactions give way. */
  private static final int SENIORITY = 3;

  private static final Supplier<Attempts> FACTORY = Attempts::new;
  private static final ThreadLocal<boolean[]> INSIDE =
      ThreadLocal.withInitial(() -> new boolean[1]);

  private final LongIndex changes = new LongIndex();
  private final LongIndex created = new LongIndex();
  private final LongIndex notes = new LongIndex();

  /**
   * Takes or replays the step.
   *
   * @param results encodes the result for the step's record, or is null if that keeps none
   */
  static <R, X extends Exception> @Nullable R run(
      Step step, Shared shared, Call<? extends @Nullable R, X> body, @Nullable Codec<R> results)
      throws X {
    if (step.isRecorded()) {
      return results == null ? null : recorded(step, results);
    }
    boolean[] inside = INSIDE.get();
    if (inside[0]) {
      throw new IllegalStateException("Transactions do not nest; pass the outer one's Tx along");
    }
    Attempts attempts = step.scratch(FACTORY);
    inside[0] = true;
    try {
      return attempts.repeat(step, shared, body, results);
    } finally {
      inside[0] = false;
    }
  }

  /** Finishes the latest commit of the last process, and lets go of what that freed. */
  static boolean recover(Step step, Shared shared) {
    Control control = new TmlControl(step, shared); // Only for the lock, which all kinds have.
    try {
      control.lock();
      Log.drop(step, shared);
      return true;
    } finally {
      control.end();
    }
  }

  @SuppressWarnings("unchecked") // Only plain results are packed, and their type is Object.
  private static <R> @Nullable R recorded(Step step, Codec<R> results) {
    long block = step.recordedBlock();
    return block == Word.NULL
        ? (R) PlainResults.unpack(step.recordedValue())
        : results.decode(step.payload(block));
  }

  private <R, X extends Exception> @Nullable R repeat(
      Step step, Shared shared, Call<? extends @Nullable R, X> body, @Nullable Codec<R> results)
      throws X {
    Control control = Control.of(step, shared, notes);
    boolean madeRoom = false;
    for (int conflicts = 0; ; conflicts++) {
      Tx tx = new Tx(step, shared, control, changes, created);
      boolean committing = false;
      try {
        control.begin(conflicts >= SENIORITY);
        R result = body.call(tx);
        tx.check(shared);
        tx.close();
        Buffer encoded = null;
        long packed = results instanceof PlainResults ? PlainResults.pack(result) : 0;
        if (result != null && results != null && packed == 0) {
          encoded = step.buffer(Tx.GIVEN);
          encoded.append(results, result);
          result = encoded.decode(results, 0); // As a replay will, and before there is any effect.
        }
        if (changes.size() > 0) {
          control.lockForCommit();
        }
        long block = encoded == null ? Word.NULL : step.allocateFrom(Shape.BYTES, encoded);
        long log = changes.size() == 0 ? Word.NULL : Log.write(step, changes);
        committing = true;
        commit(step, shared, log, packed, block);
        return result;
      } catch (Conflict conflict) {
        tx.rollBack();
      } catch (PoolFullException full) {
        if (committing || (madeRoom && !tx.hasConflicted())) {
          throw full;
        }
        tx.rollBack();
        control.end();
        control.lock();
        Log.drop(step, shared); // Until then, what the last transaction freed is not reused.
        madeRoom = true;
      } catch (Throwable failure) {
        if (!tx.hasConflicted()) {
          throw failure;
        }
        tx.rollBack(); // The body has turned the conflict into an exception of its own.
      } finally {
        tx.close();
        control.end();
        changes.clear();
        created.clear();
        notes.clear();
        changes.trim();
        created.trim();
        notes.trim();
      }
      Control.forgetBlocks(step);
    }
  }

  /** Takes the step. Either block may be null. */
  private void commit(Step step, Shared shared, long log, long packed, long result) {
    if (log != Word.NULL) {
      Log.commit(step, shared, log, changes, packed, result);
    } else if (result == Word.NULL) {
      step.record(packed, Word.NULL);
    } else {
      // Only a commit can record a new block, so this one changes a cell from null to null.
      if (!step.commit(shared.root, Log.ANCHOR, Word.NULL, Word.NULL, 0, result)) {
        throw step.damaged("the transactions' root is overwritten");
      }
    }
  }
}
