package dev.memento.procedures;

import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;

/**
 * The root block of a set of procedures.
 *
 * <pre>
 * | the {@link KeyTable}'s trie | keys counted so far | number of {@link Lanes} | seed | tag |
 * </pre>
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

  static final Shape SHAPE = new Shape(3, 0, 2);

  private Root() {}

  static long create(Step step) {
    long root = step.allocate(SHAPE);
    step.initializeField(root, SEED, step.randomSeed());
    step.initializeField(root, TAG, step.randomSeed());
    return root;
  }
}
