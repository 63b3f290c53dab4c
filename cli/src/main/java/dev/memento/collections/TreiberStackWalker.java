package dev.memento.collections;

import static dev.memento.cli.walk.Blocks.offset;
import static dev.memento.collections.TreiberStack.BELOW;
import static dev.memento.collections.TreiberStack.BOTTOM;
import static dev.memento.collections.TreiberStack.HEIGHT;
import static dev.memento.collections.TreiberStack.NODE;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;

/** Checks that the heights of a {@link TreiberStack} fall by one, from its top down to 1. */
final class TreiberStackWalker implements Walker {
  @Override
  public String algorithm() {
    return "Treiber stack";
  }

  @Override
  public String type() {
    return "stack";
  }

  @Override
  public void walk(Walk walk, long root) {
    walk.enterRoot(root, TreiberStack.ROOT);
    if (walk.blocks().read(root, TreiberStack.TOP) != BOTTOM) {
      Pass pass = new Pass(walk, walk.follow(root, TreiberStack.TOP, NODE));
      walk.part(root, pass::theRest, pass::run);
    }
  }

  @Override
  public boolean mayOwn(Blocks blocks, long block) {
    // A set's nodes have the same shape, and a key's first bytes where this has a small number.
    long word = blocks.has(block, NODE) ? blocks.field(block, HEIGHT) : 0;
    return Checked.isWord(word) && Checked.number(word) <= TreiberStack.MAX_HEIGHT;
  }

  @Override
  public void salvage(Walk walk, long node) {
    walk.enterRoot(node, NODE);
    long height = Checked.number(walk.blocks().field(node, HEIGHT));
    walk.stray(Element.at(height, node, walk.blocks().payload(node)));
  }

  private static final class Pass {
    private static final long UNKNOWN = -1;

    private final Walk walk;
    private final Blocks blocks;
    private long node;
    private long height;

    Pass(Walk walk, long top) {
      this.walk = walk;
      blocks = walk.blocks();
      node = top;
      height = heightOf(top, UNKNOWN);
    }

    void run() {
      readElement();
      while (blocks.read(node, BELOW) != BOTTOM) {
        long link = blocks.read(node, BELOW);
        long expected = height == UNKNOWN ? UNKNOWN : height - 1;
        long found = blocks.has(link, NODE) ? heightOf(link, expected) : expected;
        if (expected != UNKNOWN && found != expected) {
          walk.goAstray(
              offset(node, BELOW), "height " + found + " lies under " + height, theRest());
        }
        node = walk.follow(node, BELOW, NODE);
        height = found;
        readElement();
      }
      if (height > 1) {
        walk.loss(offset(node, BELOW), "the stack ends at height " + height, theRest());
      }
    }

    String theRest() {
      return "the elements below height " + height;
    }

    private void readElement() {
      walk.part(
          node,
          () -> "the element at height " + height,
          () -> walk.element(Element.at(height, node, blocks.payload(node))));
    }

    /** A number that is damaged says nothing against the link to it. */
    private long heightOf(long link, long otherwise) {
      long word = blocks.field(link, HEIGHT);
      return walk.check(Checked.isWord(word), offset(link), "an element's height is overwritten")
          ? Checked.number(word)
          : otherwise;
    }
  }
}
