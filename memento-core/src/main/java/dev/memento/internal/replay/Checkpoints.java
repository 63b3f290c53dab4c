package dev.memento.internal.replay;

import dev.memento.codec.Codec;
import dev.memento.error.PoolCorruptException;
import dev.memento.error.SchemaMismatchException;
import dev.memento.internal.heap.Checksum;
import dev.memento.internal.schema.Binding;
import dev.memento.internal.session.Calls;
import dev.memento.internal.session.Calls.Scope;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The detectable checkpoint, and {@code carry} and {@code effect}, which are forms of it.
 *
 * <p>A number goes into the record itself. An encoded value goes into a block that only the record
 * names, with its digest in the record, so that one fence covers both whatever their size: if the
 * block is torn, the record does not count. The body, though not the codec, runs with the session
 * parked, so that it cannot keep the pool from closing.
 *
 * <p>A replay must come with the same schema, unless the value is a record. That has its schema
 * with it in the block, so that its class may change as it may in a collection.
 */
public final class Checkpoints {
  private Checkpoints() {}

  /** Records the number that {@code source} gives, or returns the recorded one. */
  public static long ofLong(Operation operation, Label label, LongSupplier source) {
    operation.checkpoint(label, "checkpointLong", Checkpoints::takeLong, source);
    return label.latest().value;
  }

  /** Records {@code value}, or returns the recorded one. A replay must repeat {@code bound}. */
  public static long carry(Operation operation, Label label, long value, long bound) {
    operation.operands[0] = value;
    operation.operands[1] = bound;
    operation.checkpoint(label, "carryLong", Checkpoints::takeCarry, operation.operands);
    return label.latest().value;
  }

  /**
   * Records the value that {@code source} gives, or returns the recorded one; either way decoded.
   *
   * @param leavesPool whether {@code source} acts on the outside world, which must never get ahead
   *     of the pool
   */
  public static <T, X extends Exception> @Nullable T ofValue(
      Operation operation,
      Label label,
      String name,
      Codec<T> codec,
      boolean leavesPool,
      Source<T, X> source)
      throws X {
    return operation
        .checkpoint(
            label,
            name,
            (step, none) -> {
              step.argument(
                  codec instanceof Binding<?> ? null : Codec.STRING.encode(codec.schema()));
              if (step.isRecorded()) {
                long block = step.recordedBlock();
                return block == Word.NULL
                    ? Optional.<T>empty()
                    : decode(codec, encodingIn(step, codec, checked(step, block)));
              }
              if (leavesPool) {
                step.session.fence();
                step.session.shed();
              }
              step.session.park();
              T value = leavesPool ? leave(step, source) : source.get();
              step.session.resume();
              return write(step, codec, value);
            },
            label)
        .orElse(null);
  }

  private static boolean takeLong(RecordedStep step, LongSupplier source) {
    if (!step.isRecorded()) {
      step.session.park();
      long value = source.getAsLong();
      step.session.resume();
      step.record(value, Word.NULL);
    }
    return true;
  }

  private static boolean takeCarry(RecordedStep step, long[] valueAndBound) {
    step.argument(valueAndBound[1]);
    if (!step.isRecorded()) {
      step.record(valueAndBound[0], Word.NULL);
    }
    return true;
  }

  static long digest(byte[] payload) {
    return Checksum.add(Checksum.SEED, payload);
  }

  private static <T, X extends Exception> @Nullable T leave(RecordedStep step, Source<T, X> source)
      throws X {
    step.medium.backlog().sync();
    Calls calls = step.target.sessions.calls();
    Scope outer = calls.moveTo(Scope.OUTSIDE);
    try {
      return source.get();
    } finally {
      calls.moveTo(outer);
    }
  }

  private static byte[] checked(RecordedStep step, long block) {
    byte[] bytes = step.payload(block);
    if (digest(bytes) != step.recordedValue()) {
      throw new PoolCorruptException(
          step.medium.name() + " is damaged: the value of " + step + " is overwritten");
    }
    return bytes;
  }

  private static byte[] encodingIn(RecordedStep step, Codec<?> codec, byte[] payload) {
    try {
      return codec instanceof Binding<?> record ? record.detachSchema(payload) : payload;
    } catch (SchemaMismatchException difference) {
      throw new SchemaMismatchException(
          "The value of %s cannot be read by %s: %s"
              .formatted(step, codec, difference.getMessage()));
    }
  }

  private static <T> Optional<T> decode(Codec<T> codec, byte[] bytes) {
    return Optional.of(Objects.requireNonNull(codec.decode(bytes), "the codec decoded to null"));
  }

  private static <T> Optional<T> write(RecordedStep step, Codec<T> codec, @Nullable T value) {
    if (value == null) {
      step.record(0, Word.NULL);
      return Optional.empty();
    }
    byte[] bytes = codec.encode(value).clone(); // The encoding may be the caller's own array.
    byte[] payload = codec instanceof Binding<?> record ? record.attachSchema(bytes) : bytes;
    long block = step.allocate(Shape.BYTES, payload);
    long digest = digest(payload);
    Optional<T> decoded = decode(codec, bytes); // First, so that a throw has no effect.
    step.record(digest, block, Signature.OWNS_BLOCK);
    return decoded;
  }
}
