package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Objects;
import java.util.Optional;

/**
 * Treiber's stack ("Systems Programming: Coping with Parallelism") on the detectable CAS.
 *
 * <pre>
 * root  | top |
 * node  | below | height | the encoded element |
 * </pre>
 *
 * <p><b>Invariants.</b> A published node never changes. Its height is one more than that of the
 * node below, so the top's is the size. A guarded node is not reused, so a top that is still the
 * same word has never been popped, and what is below it is still there.
 *
 * <p><b>Linearization and durability.</b> An update takes effect at its one commit on the top, and
 * a read, or finding the stack empty, at its read of the top. A crash before the commit leaves
 * nothing, and one after it nothing to finish. A pop's record pins the node that it returned.
 *
 * <p><b>Progress and cost.</b> Lock-free. An uncontended update costs two fences, and a read none,
 * or one if it is recorded.
 */
final class TreiberStack<T> {
  static final Shape ROOT = new Shape(1, 0, 0);
  static final int TOP = 0;

  static final Shape NODE = new Shape(1, 0, 1);
  static final int BELOW = 0;
  static final int HEIGHT = 0;

  private static final int TOP_GUARD = 0;

  private final long root;
  private final Codec<T> codec;

  TreiberStack(long root, Codec<T> codec) {
    this.root = root;
    this.codec = codec;
  }

  static Kind kind(Codec<?> codec) {
    return Kind.ofValues("Treiber stack", 1, codec);
  }

  static long create(Step step) {
    return step.allocate(ROOT);
  }

  boolean push(Step step, T element) {
    byte[] encoded = codec.encode(Objects.requireNonNull(element, "element"));
    step.argument(Objects.requireNonNull(encoded, "the codec encoded to null"));
    if (step.isRecorded()) {
      return true;
    }
    long node = step.allocate(NODE, encoded);
    while (true) {
      long top = protectTop(step);
      step.initializeCell(node, BELOW, top);
      step.initializeField(node, HEIGHT, heightOf(step, top) + 1);
      if (step.commit(root, TOP, top, node, 0, Word.NULL)) { // Linearization point.
        return true;
      }
    }
  }

  Optional<T> pop(Step step) {
    if (step.isRecorded()) {
      return elementOf(step, step.recordedBlock());
    }
    while (true) {
      long top = protectTop(step);
      Optional<T> element = elementOf(step, top); // First, so that a codec's throw has no effect.
      if (top == Word.NULL) {
        step.record(0, Word.NULL);
        return element;
      }
      long below = step.read(top, BELOW);
      step.retireOnSuccess(top);
      if (step.commit(root, TOP, top, below, 0, top)) { // Linearization point.
        return element;
      }
    }
  }

  Optional<T> peek(Step step) {
    if (step.isRecorded()) {
      return elementOf(step, step.recordedBlock());
    }
    long top = protectTop(step);
    Optional<T> element = elementOf(step, top);
    step.record(0, top);
    return element;
  }

  long size(Step step) {
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    long size = heightOf(step, protectTop(step));
    step.record(size, Word.NULL);
    return size;
  }

  private long protectTop(Step step) {
    return step.protect(TOP_GUARD, root, TOP);
  }

  private static long heightOf(Step step, long node) {
    return node == Word.NULL ? 0 : step.field(node, HEIGHT);
  }

  private Optional<T> elementOf(Step step, long node) {
    return node == Word.NULL
        ? Optional.empty()
        : Optional.of(
            Objects.requireNonNull(codec.decode(step.payload(node)), "the codec decoded to null"));
  }
}
