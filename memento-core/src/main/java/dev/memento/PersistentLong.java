package dev.memento;

import dev.memento.codec.Codec;
import dev.memento.internal.heap.CheckedLong;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;

/**
 * A named 64-bit number in a pool, at first 0. Lock-free and thread-safe. Without a memento each
 * method is durably linearizable; with one it is a step that takes effect exactly once.
 */
public final class PersistentLong {
  /*
   * One cell, which holds a small number as a CheckedLong, and for any other a reference to an
   * immutable box whose payload it is; so damage shows in both. An update is one detectable CAS on
   * the cell, its linearization and durability point; a crash before leaves nothing. It costs two
   * fences, and a recorded read one.
   */

  private static final Kind KIND = new Kind("long", 1, "long");
  static final Shape ROOT = new Shape(1, 0, 0);

  private final Structure structure;
  private final long root;

  private PersistentLong(Structure structure) {
    this.structure = structure;
    root = structure.root();
  }

  /** Opens the number of this name, creating it if it is absent. */
  public static PersistentLong open(Pool pool, String name) {
    return new PersistentLong(pool.structure(name, KIND, PersistentLong::create));
  }

  /** Returns the value. */
  @ReadOnly
  public long get() {
    return structure.step(this::read);
  }

  /** Returns the value, as a step. */
  @Detectable
  public long get(Memento m) {
    return m.step(structure, "get", this::read);
  }

  /** Sets the value. */
  public void set(long value) {
    structure.step(step -> write(step, value));
  }

  /** Sets the value, as a step. */
  @Detectable
  public void set(long value, Memento m) {
    m.step(structure, "set", step -> write(step, value));
  }

  /** Sets the value if it equals {@code expected}, and returns whether it did. */
  public boolean compareAndSet(long expected, long update) {
    return structure.step(step -> exchange(step, expected, update));
  }

  /** Sets the value if it equals {@code expected}, as a step, and returns whether it did. */
  @Detectable
  public boolean compareAndSet(long expected, long update, Memento m) {
    return m.step(structure, "compareAndSet", step -> exchange(step, expected, update));
  }

  /** Adds to the value, wrapping on overflow, and returns the sum. */
  public long addAndGet(long delta) {
    return structure.step(step -> add(step, delta));
  }

  /** Adds to the value, as a step, and returns the sum. */
  @Detectable
  public long addAndGet(long delta, Memento m) {
    return m.step(structure, "addAndGet", step -> add(step, delta));
  }

  @Override
  public String toString() {
    return "PersistentLong \"" + structure.name() + '"';
  }

  private static long create(Step step) {
    long root = step.allocate(ROOT);
    step.initializeCell(root, 0, box(step, 0));
    return root;
  }

  private long read(Step step) {
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    long value = unbox(step, step.protect(0, root, 0));
    step.record(value, Word.NULL);
    return value;
  }

  private boolean write(Step step, long value) {
    step.argument(value);
    if (step.isRecorded()) {
      return true;
    }
    long update = box(step, value);
    while (true) {
      if (replace(step, step.protect(0, root, 0), update, 0)) {
        return true;
      }
    }
  }

  private boolean exchange(Step step, long expected, long update) {
    step.argument(expected);
    step.argument(update);
    if (step.isRecorded()) {
      return step.recordedValue() != 0;
    }
    long boxed = Word.NULL;
    while (true) {
      long word = step.protect(0, root, 0);
      if (unbox(step, word) != expected) {
        step.record(0, Word.NULL);
        return false;
      }
      if (boxed == Word.NULL) {
        boxed = box(step, update);
      }
      if (replace(step, word, boxed, 1)) {
        return true;
      }
    }
  }

  private long add(Step step, long delta) {
    step.argument(delta);
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    while (true) {
      long word = step.protect(0, root, 0);
      long sum = unbox(step, word) + delta;
      long boxed = box(step, sum);
      if (replace(step, word, boxed, sum)) {
        return sum;
      } else if (Word.isReference(boxed)) {
        step.discard(boxed);
      }
    }
  }

  private boolean replace(Step step, long word, long update, long result) {
    if (Word.isReference(word)) {
      step.retireOnSuccess(word);
    }
    return step.commit(root, 0, word, update, result, Word.NULL); // Linearization point.
  }

  @SuppressWarnings("memento") // CheckedLong is pure, but lies below the annotations.
  private static long box(Step step, long value) {
    return CheckedLong.fits(value)
        ? CheckedLong.word(value)
        : step.allocate(Shape.BYTES, Codec.LONG.encode(value));
  }

  @SuppressWarnings("memento") // Likewise.
  static long unbox(Step step, long word) {
    if (CheckedLong.isWord(word)) {
      return CheckedLong.number(word);
    }
    byte[] encoded = Word.isReference(word) ? step.payload(word) : null;
    if (encoded == null || encoded.length != Long.BYTES) {
      throw step.damaged("its number is overwritten");
    }
    return Codec.LONG.decode(encoded);
  }
}
