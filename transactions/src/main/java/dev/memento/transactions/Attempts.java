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

  private final Workspace space = new Workspace();

  /**
   * Takes or replays the step.
   *
   * @param hasRecord whether the step has a memento
   * @param results encodes the result for the step's record, or is null if that keeps none
   */
  static <R, X extends Exception> @Nullable R run(
      Step step,
      Shared shared,
      Call<? extends @Nullable R, X> body,
      boolean hasRecord,
      @Nullable Codec<R> results)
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
      return attempts.repeat(step, shared, body, hasRecord, results);
    } finally {
      inside[0] = false;
    }
  }

  /** Finishes the latest commit of the last process, and lets go of what that freed. */
  static boolean recover(Step step, Shared shared) {
    Control control = new TmlControl(step, shared); // Only for the lock, which all kinds have.
    try {
      control.lock();
      shared.log.drop(step);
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
      Step step,
      Shared shared,
      Call<? extends @Nullable R, X> body,
      boolean hasRecord,
      @Nullable Codec<R> results)
      throws X {
    Control control = Control.of(step, shared, space.notes);
    boolean madeRoom = false;
    for (int conflicts = 0; ; conflicts++) {
      Tx tx = new Tx(step, shared, control, space);
      boolean committing = false;
      try {
        control.begin(conflicts >= SENIORITY);
        R result = body.call(tx);
        tx.checkSound();
        tx.close();
        Buffer encoded = null;
        long packed = results instanceof PlainResults ? PlainResults.pack(result) : 0;
        if (result != null && results != null && packed == 0) {
          encoded = step.buffer(Tx.GIVEN);
          encoded.append(results, result);
          result = encoded.decode(results, 0); // As a replay will, and before there is any effect.
        }
        boolean writes = space.changes.size() > 0;
        if (writes) {
          control.lockForCommit();
        }
        if (writes && !hasRecord && space.fitsInline()) {
          committing = true;
          shared.log.commitInline(step, space.changes, space.elements);
          return result;
        }
        long block = encoded == null ? Word.NULL : step.allocateFrom(Shape.BYTES, encoded);
        long log = writes ? shared.log.write(step, space.changes) : Word.NULL;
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
        shared.log.drop(step); // Until then, what the last transaction freed is not reused.
        madeRoom = true;
      } catch (Throwable failure) {
        if (!tx.hasConflicted()) {
          throw failure;
        }
        tx.rollBack(); // The body has turned the conflict into an exception of its own.
      } finally {
        tx.close();
        control.end();
        space.clear();
      }
      Control.forgetBlocks(step);
    }
  }

  /** Takes the step. Either block may be null. */
  private void commit(Step step, Shared shared, long log, long packed, long result) {
    if (log != Word.NULL) {
      shared.log.commit(step, log, space.changes, packed, result);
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
