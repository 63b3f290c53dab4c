package dev.memento;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A named value in a pool, at first null. Values are equal when their encodings are. Lock-free and
 * thread-safe. Without a memento each method is durably linearizable: what it did or saw survives a
 * crash once it returns. With a memento it is a step that takes effect exactly once and gives a
 * replay the same result.
 *
 * @param <T> the type of the value
 */
public final class PersistentReference<T> {
  /*
   * One cell, which holds null or a reference to an immutable block of the encoded value. An update
   * is one detectable CAS on the cell, its linearization and durability point; a crash before
   * leaves nothing. It costs two fences, and a recorded read one, whose record pins the block.
   */

  static final Shape ROOT = new Shape(1, 0, 0);

  // The step's buffers.
  private static final int GIVEN = 0;
  private static final int EXPECTED = 1;
  private static final int FOUND = 2;

  private final Structure structure;
  private final long root;
  private final Codec<T> codec;

  private PersistentReference(Structure structure, Codec<T> codec) {
    this.structure = structure;
    this.codec = codec;
    root = structure.root();
  }

  /**
   * Opens the reference of this name, creating it if it is absent.
   *
   * @throws dev.memento.error.SchemaMismatchException if the name is of something else, or of a
   *     reference whose value this codec cannot read
   */
  public static <T> PersistentReference<T> open(Pool pool, String name, Codec<T> codec) {
    Kind kind = Kind.ofValues("reference", 1, codec);
    return new PersistentReference<>(
        pool.structure(name, kind, step -> step.allocate(ROOT)), codec);
  }

  /** Returns the value. */
  @ReadOnly
  public @Nullable T get() {
    return structure.step(PersistentReference<T>::read, this, null, null);
  }

  /** Returns the value, as a step. */
  @Detectable
  public @Nullable T get(Memento m) {
    return m.step(structure, "get", PersistentReference<T>::read, this, null, null);
  }

  /** Sets the value. */
  public void set(@Nullable T value) {
    structure.step(PersistentReference<T>::write, this, value, null);
  }

  /** Sets the value, as a step. */
  @Detectable
  public void set(@Nullable T value, Memento m) {
    m.step(structure, "set", PersistentReference<T>::write, this, value, null);
  }

  /** Sets the value if it equals {@code expected}, and returns whether it did. */
  public boolean compareAndSet(@Nullable T expected, @Nullable T update) {
    return Objects.requireNonNull(
        structure.step(PersistentReference<T>::exchange, this, expected, update));
  }

  /** Sets the value if it equals {@code expected}, as a step, and returns whether it did. */
  @Detectable
  public boolean compareAndSet(@Nullable T expected, @Nullable T update, Memento m) {
    return Objects.requireNonNull(
        m.step(
            structure, "compareAndSet", PersistentReference<T>::exchange, this, expected, update));
  }

  @Override
  public String toString() {
    return "PersistentReference \"" + structure.name() + '"';
  }

  private @Nullable T read(Step step, @Nullable Object none, @Nullable Object nothing) {
    if (step.isRecorded()) {
      return decode(step, step.recordedBlock());
    }
    long block = step.protect(0, root, 0);
    T value = decode(step, block);
    step.record(0, block);
    return value;
  }

  private boolean write(Step step, @Nullable T value, @Nullable Object none) {
    Buffer given = step.buffer(GIVEN);
    declare(step, given, value);
    if (step.isRecorded()) {
      return true;
    }
    long update = value == null ? Word.NULL : step.allocateFrom(Shape.BYTES, given);
    while (true) {
      if (replace(step, step.protect(0, root, 0), update)) {
        return true;
      }
    }
  }

  private boolean exchange(Step step, @Nullable T expected, @Nullable T value) {
    Buffer given = step.buffer(GIVEN);
    declare(step, given, value);
    Buffer wanted = step.buffer(EXPECTED);
    declare(step, wanted, expected);
    if (step.isRecorded()) {
      return step.recordedValue() != 0;
    }
    long update = Word.NULL;
    while (true) {
      long block = step.protect(0, root, 0);
      if (!holds(step, block, expected, wanted)) {
        step.record(0, Word.NULL);
        return false;
      }
      if (update == Word.NULL && value != null) {
        update = step.allocateFrom(Shape.BYTES, given);
      }
      if (replace(step, block, update)) {
        return true;
      }
    }
  }

  private boolean holds(Step step, long block, @Nullable T expected, Buffer wanted) {
    if (block == Word.NULL || expected == null) {
      return block == Word.NULL && expected == null;
    }
    Buffer found = step.buffer(FOUND);
    step.payload(block, found);
    if (expected instanceof Record && !isEqual(found, wanted)) {
      T stored = found.decode(codec, 0); // Perhaps by another generation of its class.
      found.setLength(0);
      found.append(codec, stored);
    }
    return isEqual(found, wanted);
  }

  private static boolean isEqual(Buffer one, Buffer other) {
    return Arrays.equals(one.array(), 0, one.length(), other.array(), 0, other.length());
  }

  private boolean replace(Step step, long block, long update) {
    if (block != Word.NULL) {
      step.retireOnSuccess(block);
    }
    return step.commit(root, 0, block, update, 1, Word.NULL); // Linearization point.
  }

  private void declare(Step step, Buffer encoded, @Nullable T value) {
    if (value == null) {
      step.argument(null);
    } else {
      encoded.append(codec, value);
      step.argumentFrom(encoded);
    }
  }

  private @Nullable T decode(Step step, long block) {
    if (block == Word.NULL) {
      return null;
    }
    Buffer found = step.buffer(FOUND);
    step.payload(block, found);
    return found.decode(codec, 0);
  }
}
