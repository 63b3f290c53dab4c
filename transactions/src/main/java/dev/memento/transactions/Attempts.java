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
      long block = step.recordedBlock();
      return block == Word.NULL || results == null ? null : results.decode(step.payload(block));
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
        if (result != null && results != null) {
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
        commit(step, shared, log, block);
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
      } catch (Exception failure) {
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
      }
    }
  }

  /** Takes the step. Either block may be null. */
  private void commit(Step step, Shared shared, long log, long result) {
    if (log != Word.NULL) {
      Log.commit(step, shared, log, changes, result);
    } else if (result == Word.NULL) {
      step.record(0, Word.NULL);
    } else {
      // Only a commit can record a new block, so this one changes a cell from null to null.
      if (!step.commit(shared.root, Log.ANCHOR, Word.NULL, Word.NULL, 0, result)) {
        throw step.damaged("the transactions' root is overwritten");
      }
    }
  }
}
