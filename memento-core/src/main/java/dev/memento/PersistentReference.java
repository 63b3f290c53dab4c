package dev.memento;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A named value in a pool, at first null. Values are equal when their encodings are. Lock-free and
 * thread-safe. Without a memento each method is durably linearizable; with one it is a step that
 * takes effect exactly once.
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
    return structure.step(this::read).orElse(null);
  }

  /** Returns the value, as a step. */
  @Detectable
  public @Nullable T get(Memento m) {
    return m.step(structure, "get", this::read).orElse(null);
  }

  /** Sets the value. */
  public void set(@Nullable T value) {
    structure.step(step -> write(step, encode(value)));
  }

  /** Sets the value, as a step. */
  @Detectable
  public void set(@Nullable T value, Memento m) {
    m.step(structure, "set", step -> write(step, encode(value)));
  }

  /** Sets the value if it equals {@code expected}, and returns whether it did. */
  public boolean compareAndSet(@Nullable T expected, @Nullable T update) {
    return structure.step(step -> exchange(step, expected, encode(update)));
  }

  /** Sets the value if it equals {@code expected}, as a step, and returns whether it did. */
  @Detectable
  public boolean compareAndSet(@Nullable T expected, @Nullable T update, Memento m) {
    return m.step(structure, "compareAndSet", step -> exchange(step, expected, encode(update)));
  }

  @Override
  public String toString() {
    return "PersistentReference \"" + structure.name() + '"';
  }

  private Optional<T> read(Step step) {
    if (step.isRecorded()) {
      return decode(step, step.recordedBlock());
    }
    long block = step.protect(0, root, 0);
    Optional<T> value = decode(step, block);
    step.record(0, block);
    return value;
  }

  private boolean write(Step step, byte @Nullable [] value) {
    step.argument(value);
    if (step.isRecorded()) {
      return true;
    }
    long update = store(step, value);
    while (true) {
      if (replace(step, step.protect(0, root, 0), update)) {
        return true;
      }
    }
  }

  private boolean exchange(Step step, @Nullable T expected, byte @Nullable [] value) {
    byte[] encoded = encode(expected);
    step.argument(encoded);
    step.argument(value);
    if (step.isRecorded()) {
      return step.recordedValue() != 0;
    }
    long update = Word.NULL;
    while (true) {
      long block = step.protect(0, root, 0);
      if (!holds(step, block, expected, encoded)) {
        step.record(0, Word.NULL);
        return false;
      }
      if (update == Word.NULL) {
        update = store(step, value);
      }
      if (replace(step, block, update)) {
        return true;
      }
    }
  }

  /** A record may have been stored by another generation of its class, in other bytes. */
  private boolean holds(Step step, long block, @Nullable T expected, byte @Nullable [] encoded) {
    return Arrays.equals(encoded, block == Word.NULL ? null : step.payload(block))
        || (expected instanceof Record
            && Arrays.equals(encoded, encode(decode(step, block).orElse(null))));
  }

  private boolean replace(Step step, long block, long update) {
    if (block != Word.NULL) {
      step.retireOnSuccess(block);
    }
    return step.commit(root, 0, block, update, 1, Word.NULL); // Linearization point.
  }

  private static long store(Step step, byte @Nullable [] value) {
    return value == null ? Word.NULL : step.allocate(Shape.BYTES, value);
  }

  private byte @Nullable [] encode(@Nullable T value) {
    return value == null
        ? null
        : Objects.requireNonNull(codec.encode(value), "the codec encoded to null");
  }

  private Optional<T> decode(Step step, long block) {
    return block == Word.NULL
        ? Optional.empty()
        : Optional.of(
            Objects.requireNonNull(codec.decode(step.payload(block)), "the codec decoded to null"));
  }
}
