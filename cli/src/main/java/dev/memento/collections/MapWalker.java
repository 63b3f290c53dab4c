package dev.memento.collections;

import static dev.memento.cli.walk.Blocks.offset;
import static dev.memento.collections.MapLayout.FORK;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import org.jspecify.annotations.Nullable;

/**
 * Checks the directories and forks of a {@link MapLayout}; {@link SegmentWalk} has the slots. It
 * goes down from the newest directory, as the map does. The older ones hold the upper forks, which
 * must lead to the same places, and stand in where a link of the newest is damaged.
 */
final class MapWalker implements Walker {
  private static final String BEHIND_LINK = "the entries behind one link";

  @Override
  public String algorithm() {
    return "hash map";
  }

  @Override
  public String type() {
    return "map";
  }

  @Override
  public void walk(Walk walk, long root) {
    walk.enterRoot(root, MapLayout.ROOT);
    new Pass(walk, root).run();
  }

  @Override
  public boolean recognizes(Blocks blocks, long root) {
    return blocks.has(root, MapLayout.ROOT);
  }

  @Override
  public boolean mayOwn(Blocks blocks, long block) {
    return blocks.has(block, MapItem.SHAPE);
  }

  @Override
  public void salvage(Walk walk, long block) {
    walk.enterRoot(block, MapItem.SHAPE);
    walk.stray(pinned(walk.blocks(), block));
  }

  @Override
  public Element pinned(Blocks blocks, long block) {
    MapItem item = MapItem.read(blocks, block);
    return Element.entry(block, item.key(), item.value());
  }

  private static final class Pass {
    private final Walk walk;
    private final Blocks blocks;
    private final long root;

    /** Null if the root's fields are damaged, so that no entry's place can be checked. */
    private @Nullable MapLayout layout;

    Pass(Walk walk, long root) {
      this.walk = walk;
      this.root = root;
      blocks = walk.blocks();
    }

    void run() {
      walk.aside(root, () -> layout = MapLayout.read(blocks, root));
      long newest = enterDirectory(root, MapLayout.DIRECTORY, -1);
      int depth = MapLayout.depth(newest);
      for (int route = 0; route < 1 << depth; route++) {
        int cell = route;
        walk.part(newest, () -> BEHIND_LINK, () -> descend(enterFork(newest, cell), depth, cell));
      }
      walk.aside(newest, () -> checkOlder(newest));
    }

    /** Enters the directory that a cell links to, which must have this depth unless that is -1. */
    private long enterDirectory(long block, int cell, int expected) {
      int depth = MapLayout.depth(blocks.read(block, cell));
      boolean possible = depth < MapLayout.ROUTE_BITS && (expected < 0 || depth == expected);
      if (!possible) {
        throw walk.damage(offset(block, cell), "a directory cannot have depth " + depth + " here");
      }
      return walk.follow(block, cell, new Shape((1 << depth) + 1, 1, 0));
    }

    private long enterFork(long directory, int cell) {
      if (!blocks.isReadable(directory, cell) || !isFork(blocks.read(directory, cell))) {
        long spare = forkByParent(directory, cell);
        if (isFork(spare)) {
          walk.flaw(offset(directory, cell), "a directory's link leads to no fork");
          return walk.enter(offset(directory, cell), spare, FORK);
        }
      }
      long fork = walk.follow(directory, cell, FORK);
      walk.check(isFork(fork), offset(directory, cell), "a link to a fork has a tag");
      return fork;
    }

    /** Returns what the fork above says that a directory's cell holds, or null. */
    private long forkByParent(long directory, int cell) {
      int depth = MapLayout.depth(directory);
      long older = blocks.read(directory, 1 << depth);
      if (depth == 0 || !blocks.has(older, new Shape((1 << (depth - 1)) + 1, 1, 0))) {
        return Word.NULL;
      }
      long parent = blocks.read(older, cell / 2);
      return isFork(parent) ? blocks.read(parent, cell % 2) : Word.NULL;
    }

    /** Walks both sides of a fork, which the first {@code depth} bits of a route lead to. */
    private void descend(long fork, int depth, int route) {
      for (int i = 0; i < FORK.cells(); i++) {
        int side = i;
        walk.part(fork, () -> BEHIND_LINK, () -> walkSide(fork, side, depth + 1, 2 * route + side));
      }
    }

    private void walkSide(long fork, int side, int depth, int route) {
      long link = blocks.read(fork, side);
      int capacity = MapLayout.capacity(link);
      if (MapLayout.isFork(link) ? depth >= MapLayout.ROUTE_BITS : capacity >= 1 << 21) {
        throw walk.damage(offset(fork, side), "a fork leads deeper or wider than a map can be");
      } else if (MapLayout.isFork(link)) {
        descend(walk.follow(fork, side, FORK), depth, route);
      } else {
        long segment = walk.follow(fork, side, new Shape(capacity, 0, 0));
        new SegmentWalk(walk, layout, segment, depth, route).run();
      }
    }

    private void checkOlder(long newest) {
      long directory = newest;
      checkCursor(directory);
      for (int depth = MapLayout.depth(newest); depth > 0; depth--) {
        long older = enterDirectory(directory, 1 << depth, depth - 1);
        for (int cell = 0; cell < 1 << (depth - 1); cell++) {
          long fork = walk.follow(older, cell, FORK);
          for (int side = 0; side < FORK.cells(); side++) {
            walk.check(
                blocks.read(fork, side) == blocks.read(directory, 2 * cell + side),
                offset(directory, 2 * cell + side),
                "a directory disagrees with the fork above it");
          }
        }
        directory = older;
      }
      walk.check(
          blocks.read(directory, 1) == Word.NULL,
          offset(directory, 1),
          "the first directory links to one before it");
    }

    private void checkCursor(long directory) {
      long cursor = blocks.hint(directory, MapLayout.CURSOR);
      boolean holds = cursor >= 0 && cursor <= 1 << MapLayout.depth(directory);
      for (int cell = 0; holds && cell < cursor; cell++) {
        long fork = blocks.read(directory, cell);
        holds = !isFork(fork) || hasSplit(fork);
      }
      walk.check(
          holds, offset(directory), "a directory's cursor is past a fork that has a segment");
    }

    private boolean hasSplit(long fork) {
      return MapLayout.isFork(blocks.read(fork, 0)) && MapLayout.isFork(blocks.read(fork, 1));
    }

    private boolean isFork(long link) {
      return MapLayout.isFork(link) && blocks.has(link, FORK);
    }
  }
}
