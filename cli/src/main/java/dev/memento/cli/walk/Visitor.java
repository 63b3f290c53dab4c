package dev.memento.cli.walk;

import dev.memento.internal.heap.Finding;
import java.util.function.Consumer;

/** Hears what a {@link Walk} finds. */
public interface Visitor {
  /** Returns a visitor that passes on flaws and losses alike, and ignores the rest. */
  static Visitor ofDamage(Consumer<Finding> findings) {
    return new Visitor() {
      @Override
      public void flaw(Finding finding) {
        findings.accept(finding);
      }

      @Override
      public void loss(Finding finding, String what) {
        findings.accept(finding);
      }
    };
  }

  /** The data that the next elements and strays are from, in a set of transactions. */
  default void data(Data data) {}

  /** An element that is intact and in its place. */
  default void element(Element element) {}

  /** An element that is intact, but that may not belong to the structure, or not any more. */
  default void stray(Element element) {}

  /** A request in a table of keys, which is a stray unless it is in its place. */
  default void request(KeptRequest request, boolean inPlace) {}

  /** A block of a structure whose layout is unknown. */
  default void block(long block) {}

  /** A broken invariant that costs no element. */
  void flaw(Finding finding);

  /** Damage that does, with a few words on what is lost. */
  void loss(Finding finding, String what);
}
