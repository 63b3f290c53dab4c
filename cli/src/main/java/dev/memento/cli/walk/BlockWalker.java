package dev.memento.cli.walk;

import dev.memento.internal.heap.Longs;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;

/** Walks a structure of any layout, by what its blocks say of themselves. */
public final class BlockWalker implements Walker {
  /** It has no state. */
  public static final BlockWalker INSTANCE = new BlockWalker();

  private BlockWalker() {}

  @Override
  public String algorithm() {
    return "";
  }

  @Override
  public String type() {
    return "structure";
  }

  @Override
  public void walk(Walk walk, long root) {
    Longs unvisited = new Longs();
    unvisited.add(enter(walk, Blocks.offset(root), root));
    while (!unvisited.isEmpty()) {
      long block = unvisited.pop();
      walk.part(block, () -> "one block", () -> walk.block(block));
      for (int cell = walk.blocks().shape(block).cells() - 1; cell >= 0; cell--) {
        follow(walk, block, cell, unvisited);
      }
    }
  }

  private static void follow(Walk walk, long block, int cell, Longs unvisited) {
    walk.part(
        block,
        () -> "the blocks behind one link",
        () -> {
          long word = walk.blocks().read(block, cell);
          if (Word.isReference(word) && !walk.hasEntered(word)) {
            unvisited.add(enter(walk, Blocks.offset(block, cell), word));
          }
        });
  }

  private static long enter(Walk walk, long offset, long link) {
    boolean proper = walk.blocks().objection(link) == null;
    return walk.enter(offset, link, proper ? walk.blocks().shape(link) : Shape.BYTES);
  }
}
