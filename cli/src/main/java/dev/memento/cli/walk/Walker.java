package dev.memento.cli.walk;

/**
 * Knows one algorithm's layout. A walker sits in the package of that algorithm, so as to use its
 * constants and its code, but in this module, so that the library's jars do not carry it.
 */
public interface Walker {
  /** Returns the algorithm that it reads version 1 of, as a {@code Kind} names that. */
  String algorithm();

  /** Returns what users call such a structure. */
  String type();

  /** Checks the structure at a root, and reports its elements in their order. */
  void walk(Walk walk, long root);

  /** Returns the element in a block that the record of one of its steps pins. */
  default Element pinned(Blocks blocks, long block) {
    return Element.of(block, blocks.payload(block));
  }

  /** Returns whether a root whose name is lost can only be of this algorithm. */
  default boolean recognizes(Blocks blocks, long root) {
    return false;
  }

  /** Returns whether a block that no link leads to looks like one of its elements. */
  default boolean mayOwn(Blocks blocks, long block) {
    return false;
  }

  /** Reports the element in such a block as a stray, unless that had been removed. */
  default void salvage(Walk walk, long block) {}
}
