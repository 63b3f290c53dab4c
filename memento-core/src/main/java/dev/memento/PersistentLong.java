package dev.memento;

import dev.memento.codec.Codec;
import dev.memento.internal.heap.CheckedLong;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import org.jspecify.annotations.Nullable;

/**
 * A named 64-bit number in a pool, at first 0. Lock-free and thread-safe. Without a memento each
 * method is durably linearizable: what it did or saw survives a crash once it returns. With a
 * memento it is a step that takes effect exactly once and gives a replay the same result.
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

  /** Carries a step's two arguments in and its result out, so that none is boxed. */
  private static final ThreadLocal<long[]> OPERANDS = ThreadLocal.withInitial(() -> new long[2]);

  @FunctionalInterface
  private interface Method {
    long run(PersistentLong self, Step step, long first, long second);
  }

  private final Structure structure;
  private final long root;

  private PersistentLong(Structure structure) {
    this.structure = structure;
    root = structure.root();
  }

  /**
   * Opens the number of this name, creating it if it is absent.
   *
   * @throws dev.memento.error.SchemaMismatchException if the name is of something else
   */
  public static PersistentLong open(Pool pool, String name) {
    return new PersistentLong(pool.structure(name, KIND, PersistentLong::create));
  }

  /** Returns the value. */
  @ReadOnly
  public long get() {
    return call(PersistentLong::read, 0, 0);
  }

  /** Returns the value, as a step. */
  @Detectable
  public long get(Memento m) {
    return step("get", PersistentLong::read, 0, 0, m);
  }

  /** Sets the value. */
  public void set(long value) {
    call(PersistentLong::write, value, 0);
  }

  /** Sets the value, as a step. */
  @Detectable
  public void set(long value, Memento m) {
    step("set", PersistentLong::write, value, 0, m);
  }

  /** Sets the value if it equals {@code expected}, and returns whether it did. */
  public boolean compareAndSet(long expected, long update) {
    return call(PersistentLong::exchange, expected, update) != 0;
  }

  /** Sets the value if it equals {@code expected}, as a step, and returns whether it did. */
  @Detectable
  public boolean compareAndSet(long expected, long update, Memento m) {
    return step("compareAndSet", PersistentLong::exchange, expected, update, m) != 0;
  }

  /** Adds to the value, wrapping on overflow, and returns the sum. */
  public long addAndGet(long delta) {
    return call(PersistentLong::add, delta, 0);
  }

  /** Adds to the value, as a step, and returns the sum. */
  @Detectable
  public long addAndGet(long delta, Memento m) {
    return step("addAndGet", PersistentLong::add, delta, 0, m);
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

  @SuppressWarnings("memento") // The operands live only for this call.
  private long call(Method method, long first, long second) {
    long[] operands = operands(first, second);
    structure.step(PersistentLong::run, this, method, operands);
    return operands[0];
  }

  @SuppressWarnings("memento") // Likewise.
  private long step(String name, Method method, long first, long second, Memento m) {
    long[] operands = operands(first, second);
    m.step(structure, name, PersistentLong::run, this, method, operands);
    return operands[0];
  }

  private static long[] operands(long first, long second) {
    long[] operands = OPERANDS.get();
    operands[0] = first;
    operands[1] = second;
    return operands;
  }

  @SuppressWarnings({"memento", "NullAway"}) // Likewise, and both are always given.
  private boolean run(Step step, @Nullable Method method, long @Nullable [] operands) {
    operands[0] = method.run(this, step, operands[0], operands[1]);
    return true;
  }

  private long read(Step step, long none, long nothing) {
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    long value = unbox(step, step.protect(0, root, 0));
    step.record(value, Word.NULL);
    return value;
  }

  private long write(Step step, long value, long none) {
    step.argument(value);
    if (step.isRecorded()) {
      return value;
    }
    long update = box(step, value);
    while (true) {
      if (replace(step, step.protect(0, root, 0), update, 0)) {
        return value;
      }
    }
  }

  private long exchange(Step step, long expected, long update) {
    step.argument(expected);
    step.argument(update);
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    long boxed = Word.NULL;
    while (true) {
      long word = step.protect(0, root, 0);
      if (unbox(step, word) != expected) {
        step.record(0, Word.NULL);
        return 0;
      }
      if (boxed == Word.NULL) {
        boxed = box(step, update);
      }
      if (replace(step, word, boxed, 1)) {
        return 1;
      }
    }
  }

  private long add(Step step, long delta, long none) {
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
    if (CheckedLong.fits(value)) {
      return CheckedLong.word(value);
    }
    Buffer encoded = step.buffer(0);
    encoded.append(Codec.LONG, value);
    return step.allocateFrom(Shape.BYTES, encoded);
  }

  @SuppressWarnings("memento") // Likewise.
  static long unbox(Step step, long word) {
    if (CheckedLong.isWord(word)) {
      return CheckedLong.number(word);
    }
    Buffer encoded = step.buffer(0);
    if (Word.isReference(word)) {
      step.payload(word, encoded);
    }
    if (encoded.length() != Long.BYTES) {
      throw step.damaged("its number is overwritten");
    }
    return encoded.decode(Codec.LONG, 0);
  }
}
