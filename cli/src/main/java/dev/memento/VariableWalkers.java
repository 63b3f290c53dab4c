package dev.memento;

import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.List;

/** The command line's way into this package: a {@link Walker} for each kind of variable. */
public final class VariableWalkers {
  /** Both of them. */
  public static final List<Walker> ALL = List.of(new LongWalker(), new ReferenceWalker());

  private VariableWalkers() {}

  private static final class LongWalker implements Walker {
    @Override
    public String algorithm() {
      return "long";
    }

    @Override
    public String type() {
      return "long";
    }

    @Override
    public void walk(Walk walk, long root) {
      walk.enterRoot(root, PersistentLong.ROOT);
      long word = walk.blocks().read(root, 0);
      if (Word.isReference(word)) {
        walk.follow(root, 0, Shape.BYTES);
      }
      walk.element(Element.of(root, Codec.LONG.encode(PersistentLong.unbox(walk.blocks(), word))));
    }
  }

  private static final class ReferenceWalker implements Walker {
    @Override
    public String algorithm() {
      return "reference";
    }

    @Override
    public String type() {
      return "reference";
    }

    @Override
    public void walk(Walk walk, long root) {
      walk.enterRoot(root, PersistentReference.ROOT);
      boolean isNull = walk.blocks().read(root, 0) == Word.NULL;
      walk.element(
          Element.of(
              root, isNull ? null : walk.blocks().payload(walk.follow(root, 0, Shape.BYTES))));
    }
  }
}
