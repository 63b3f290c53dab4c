package dev.memento.procedures;

import static dev.memento.cli.walk.Blocks.offset;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.KeptRequest;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;
import dev.memento.error.PoolCorruptException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks that a search for each key in a {@link KeyTable} would find it, and find it only once. */
public final class KeyTableWalker implements Walker {
  /** It has no state. */
  public static final KeyTableWalker INSTANCE = new KeyTableWalker();

  private KeyTableWalker() {}

  @Override
  public String algorithm() {
    return Root.KIND.algorithm();
  }

  @Override
  public String type() {
    return "procedures";
  }

  @Override
  public void walk(Walk walk, long root) {
    walk.enterRoot(root, Root.SHAPE);
    for (int cell : new int[] {Root.KEYS, Root.LANES}) {
      walk.aside(root, () -> checkCount(walk, root, cell));
    }
    walk.check(
        Seals.isSealed(walk.blocks(), root, Root.SEAL), offset(root), "the seed is overwritten");
    new Pass(walk, root).descend(root, Root.TRIE, 0);
  }

  @Override
  public boolean mayOwn(Blocks blocks, long block) {
    try {
      return blocks.has(block, Leaf.ENTRY)
          && blocks.hasPayload(block)
          && read(blocks, block).key() != null;
    } catch (PoolCorruptException anotherKind) {
      return false;
    }
  }

  @Override
  public void salvage(Walk walk, long block) {
    walk.enterRoot(block, Leaf.ENTRY);
    walk.request(describe(block, read(walk.blocks(), block)), false);
  }

  private static void checkCount(Walk walk, long root, int cell) {
    long count = walk.blocks().read(root, cell);
    walk.check(Seals.isWord(count), offset(root, cell), "a count is overwritten");
  }

  private static Docket read(Blocks blocks, long entry) {
    return Docket.CODEC.decode(blocks.payload(entry));
  }

  static KeptRequest describe(long block, Docket it) {
    return new KeptRequest(
        block, it.procedure(), it.key(), it.status(), it.argument(), it.result());
  }

  private record Pass(Walk walk, long root) {
    void descend(long parent, int cell, int depth) {
      walk.part(parent, () -> "the requests behind one link", () -> enter(parent, cell, depth));
    }

    private void enter(long parent, int cell, int depth) {
      Leaf leaf = new Leaf(parent, cell, depth, walk.blocks().read(parent, cell));
      if (leaf.link() == Leaf.EMPTY) {
        return;
      }
      if (leaf.size() == 0 ? depth == Leaf.MAX_DEPTH : leaf.size() > Leaf.CAPACITY) {
        throw walk.damage(offset(parent, cell), "a fork leads deeper or wider than a table can be");
      } else if (leaf.size() == 0) {
        long fork = walk.follow(parent, cell, Leaf.FORK);
        for (int side = 0; side < Leaf.FORK.cells(); side++) {
          descend(fork, side, depth + 1);
        }
      } else {
        walk.follow(parent, cell, Leaf.shape(leaf.size()));
        walk.check(
            leaf.isSealed(walk.blocks()),
            offset(leaf.link()),
            "a key's hash or age is overwritten");
        Set<List<String>> keys = new HashSet<>();
        for (int i = 0; i < leaf.size(); i++) {
          int index = i;
          walk.part(leaf.link(), () -> "one request", () -> readItem(leaf, index, keys));
        }
      }
    }

    private void readItem(Leaf leaf, int index, Set<List<String>> keys) {
      Blocks blocks = walk.blocks();
      long entry = walk.follow(leaf.link(), index, Leaf.ENTRY);
      Docket docket = read(blocks, entry);
      Key key = Key.of(docket, blocks.field(root, Root.SEED));
      long at = offset(leaf.link(), index);
      boolean inPlace =
          walk.check(
                  key != null && key.hash() == leaf.hash(blocks, index),
                  at,
                  "a request's hash is not that of its key")
              && walk.check(
                  Leaf.of(blocks, root, leaf.hash(blocks, index)).equals(leaf),
                  at,
                  "a request is in the wrong leaf")
              && walk.check(
                  keys.add(List.of(docket.procedure(), String.valueOf(docket.key()))),
                  at,
                  "a key is there twice");
      walk.request(describe(entry, docket), inPlace);
    }
  }
}
