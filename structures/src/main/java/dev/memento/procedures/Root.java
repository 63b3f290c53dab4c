package dev.memento.procedures;

import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;

/**
 * The root block of a set of procedures.
 *
 * <pre>
 * | the {@link KeyTable}'s trie | keys counted so far | number of {@link Lanes} | seed | tag | seal |
 * </pre>
 *
 * <p>The counts and the fields have {@link Seals}.
 */
final class Root {
  static final Kind KIND = new Kind("procedures", 1, "requests");

  static final int TRIE = 0;
  static final int KEYS = 1;
  static final int LANES = 2;

  /** The field with the secret that keeps callers from choosing keys which collide. */
  static final int SEED = 0;

  /** The field that tells these lanes' workers from those of a dropped set of the same name. */
  static final int TAG = 1;

  static final int SEAL = 2;

  static final Shape SHAPE = new Shape(3, 0, 3);

  private Root() {}

  static long create(Step step) {
    long root = step.allocate(SHAPE);
    step.initializeCell(root, TRIE, Leaf.EMPTY);
    step.initializeCell(root, KEYS, Seals.word(0));
    step.initializeCell(root, LANES, Seals.word(0));
    step.initializeField(root, SEED, step.randomSeed());
    step.initializeField(root, TAG, step.randomSeed());
    Seals.seal(step, root, SEAL);
    return root;
  }

  static long field(Step step, long root, int field) {
    if (!Seals.isSealed(step, root, SEAL)) {
      throw step.damaged("the seed is overwritten");
    }
    return step.field(root, field);
  }

  static long count(Step step, long root, int cell) {
    return Seals.count(step, step.read(root, cell));
  }
}
