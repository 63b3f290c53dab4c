package dev.memento.cli;

import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;

/**
 * A user's own structure with all that a move could break: tagged links, a cycle, a hint that names
 * a block, counted blocks, and a signed cell in each node.
 */
@SuppressWarnings("memento")
final class Pile {
  private static final Shape ROOT = new Shape(1, 1, 0);
  private static final Shape NODE = new Shape(3, 0, 1, true);
  private static final int BELOW = 0;
  private static final int OWNER = 1;
  private static final int NOTE = 2;
  private static final int TAG = 0x155555;

  private final Structure structure;
  private final long root;

  Pile(Pool pool, String name) {
    structure = pool.structure(name, new Kind("pile", 3, "numbers"), step -> step.allocate(ROOT));
    root = structure.root();
  }

  void add(long number, Memento m) {
    m.step(structure, "add", step -> push(step, number));
  }

  long count() {
    return structure.count();
  }

  /** Returns the sum, having checked each link. */
  long sum() {
    return structure.step(
        step -> {
          long hint = step.hint(root, 0);
          boolean hintIsValid = hint == Word.NULL;
          long sum = 0;
          for (long node = step.read(root, 0); node != Word.NULL; node = step.read(node, BELOW)) {
            long note = step.read(node, NOTE);
            long number = step.field(node, 0);
            if (Word.tag(node) != TAG
                || step.read(node, OWNER) != root
                || (note != Word.NULL && Codec.LONG.decode(step.payload(note)) != number)) {
              throw new AssertionError("A link of the pile has changed");
            }
            hintIsValid |= hint == node;
            sum += number;
          }
          if (!hintIsValid) {
            throw new AssertionError("The pile's hint dangles");
          }
          return sum;
        });
  }

  private boolean push(Step step, long number) {
    if (step.isRecorded()) {
      return true;
    }
    long node = Word.withTag(step.allocate(NODE), TAG);
    step.initializeCell(node, OWNER, root);
    step.initializeField(node, 0, number);
    long top;
    do {
      top = step.read(root, 0);
      step.initializeCell(node, BELOW, top);
    } while (!step.commit(root, 0, top, node, 0, Word.NULL));
    step.moveHint(root, 0, step.hint(root, 0), node);
    return structure.step(
        inner ->
            inner.insert(
                node, NOTE, inner.allocate(Shape.BYTES, Codec.LONG.encode(number)), 0, Word.NULL));
  }
}
