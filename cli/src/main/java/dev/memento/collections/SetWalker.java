package dev.memento.collections;

import static dev.memento.cli.walk.Blocks.offset;
import static dev.memento.collections.HarrisList.NEXT;
import static dev.memento.collections.HarrisList.NODE;
import static dev.memento.collections.HarrisList.PREFIX;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks the order, the prefixes and the marks of a {@link HarrisList}. */
final class SetWalker implements Walker {
  @Override
  public String algorithm() {
    return "Harris list";
  }

  @Override
  public String type() {
    return "set";
  }

  @Override
  public void walk(Walk walk, long root) {
    walk.enterRoot(root, HarrisList.ROOT);
    Pass pass = new Pass(walk, root);
    walk.part(root, pass::theRest, pass::run);
  }

  @Override
  public boolean mayOwn(Blocks blocks, long block) {
    return blocks.has(block, NODE)
        && blocks.hasPayload(block)
        && blocks.field(block, PREFIX) == HarrisList.prefixOf(blocks.payload(block));
  }

  @Override
  public void salvage(Walk walk, long node) {
    walk.enterRoot(node, NODE);
    if (!HarrisList.isMarked(walk.blocks().read(node, NEXT))) {
      walk.stray(Element.of(node, walk.blocks().payload(node)));
    }
  }

  private static final class Pass {
    private final Walk walk;
    private final Blocks blocks;
    private long node;
    private byte @Nullable [] previous;

    Pass(Walk walk, long root) {
      this.walk = walk;
      blocks = walk.blocks();
      node = root;
    }

    void run() {
      long link = blocks.read(node, NEXT);
      walk.check(!HarrisList.isMarked(link), offset(node, NEXT), "the set's root is marked");
      while (link != HarrisList.END && link != Word.DELETED) {
        long from = offset(node, NEXT);
        node = walk.enter(from, link, NODE);
        walk.part(node, () -> "one element", () -> readElement(from));
        link = blocks.read(node, NEXT);
      }
    }

    String theRest() {
      return "any elements after the first " + walk.elements();
    }

    private void readElement(long from) {
      byte[] key = blocks.payload(node);
      walk.check(
          blocks.field(node, PREFIX) == HarrisList.prefixOf(key),
          offset(node),
          "a node's prefix is not that of its element");
      if (!HarrisList.vouchesFor(node, HarrisList.prefixOf(key))) {
        walk.goAstray(from, "a link was made for another element", theRest());
      } else if (previous != null && Arrays.compareUnsigned(previous, key) >= 0) {
        walk.goAstray(from, "the elements are out of order", theRest());
      }
      previous = key;
      if (!isRemoved()) {
        walk.element(Element.of(node, key));
      }
    }

    /** A link that is unreadable is reported when it is followed. */
    private boolean isRemoved() {
      return blocks.isReadable(node, NEXT) && HarrisList.isMarked(blocks.read(node, NEXT));
    }
  }
}
