package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Elements on their way into blocks and out of them, through a step's buffers. */
final class Payloads {
  /** The buffer for what a caller gave. */
  static final int GIVEN = 0;

  /** The buffer for what a block holds. */
  static final int FOUND = 1;

  private Payloads() {}

  /** Encodes an element, and declares it as the step's argument. */
  static <T> Buffer declare(Step step, Codec<T> codec, @Nullable T element) {
    Buffer encoded = step.buffer(GIVEN);
    encoded.append(codec, Objects.requireNonNull(element, "element"));
    step.argumentFrom(encoded);
    return encoded;
  }

  /** Returns the payload of a guarded block. */
  static Buffer read(Step step, long block) {
    Buffer payload = step.buffer(FOUND);
    step.payload(block, payload);
    return payload;
  }

  /** Returns the element in a guarded block, or null for no block. */
  static <T> @Nullable T decode(Step step, long block, Codec<T> codec) {
    return block == Word.NULL ? null : read(step, block).decode(codec, 0);
  }
}
