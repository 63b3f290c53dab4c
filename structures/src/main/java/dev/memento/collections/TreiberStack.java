package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import org.jspecify.annotations.Nullable;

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
 * <p><b>Damage.</b> No link is null, heights are {@link Checked}, and a pop uncovers only a node
 * that is one lower, so a stack that is popped always runs empty.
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

  /** In place of a link, where there is no node. */
  static final long BOTTOM = 0xB07703;

  private static final int TOP_GUARD = 0;
  private static final int BELOW_GUARD = 1;

  /** More nodes than the largest pool has room for. */
  static final long MAX_HEIGHT = 1L << 35;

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
    long root = step.allocate(ROOT);
    step.initializeCell(root, TOP, BOTTOM);
    return root;
  }

  boolean push(Step step, @Nullable T element, @Nullable Object none) {
    Buffer encoded = Payloads.declare(step, codec, element);
    if (step.isRecorded()) {
      return true;
    }
    long node = step.allocateFrom(NODE, encoded);
    while (true) {
      long top = protectTop(step);
      step.initializeCell(node, BELOW, top);
      step.initializeField(node, HEIGHT, Checked.word(heightOf(step, top) + 1));
      if (step.commit(root, TOP, top, node, 0, Word.NULL)) { // Linearization point.
        return true;
      }
    }
  }

  @Nullable T pop(Step step, @Nullable Object none, @Nullable Object nothing) {
    if (step.isRecorded()) {
      return recordedElement(step);
    }
    while (true) {
      long top = protectTop(step);
      T element = elementOf(step, top); // First, so that a codec's throw has no effect.
      if (top == BOTTOM) {
        step.record(0, Word.NULL);
        return element;
      }
      long below = step.read(top, BELOW);
      if (!restsOn(step, top, below)) {
        continue;
      }
      step.retireOnSuccess(top);
      if (step.commit(root, TOP, top, below, 0, top)) { // Linearization point.
        return element;
      }
    }
  }

  @Nullable T peek(Step step, @Nullable Object none, @Nullable Object nothing) {
    if (step.isRecorded()) {
      return recordedElement(step);
    }
    long top = protectTop(step);
    T element = elementOf(step, top);
    step.record(0, top == BOTTOM ? Word.NULL : top);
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

  /** Checks the link out of the top node; returns false if that is no longer the top. */
  private boolean restsOn(Step step, long top, long below) {
    if (below != BOTTOM) {
      step.guard(BELOW_GUARD, below);
      if (step.read(root, TOP) != top) {
        return false;
      }
    }
    if (heightOf(step, below) != heightOf(step, top) - 1) {
      throw step.damaged("a link of the stack does not lead to the element below");
    }
    return true;
  }

  private static long heightOf(Step step, long node) {
    long height =
        node == BOTTOM ? 0 : Checked.number(step, step.field(node, HEIGHT), "an element's height");
    if (height > MAX_HEIGHT) {
      throw step.damaged("an element's height is overwritten");
    }
    return height;
  }

  private @Nullable T recordedElement(Step step) {
    long node = step.recordedBlock();
    return elementOf(step, node == Word.NULL ? BOTTOM : node);
  }

  private @Nullable T elementOf(Step step, long node) {
    return node == BOTTOM ? null : Payloads.decode(step, node, codec);
  }
}
