package dev.memento.collections;

import static dev.memento.cli.walk.Blocks.offset;
import static dev.memento.collections.Chain.LARGE;
import static dev.memento.collections.Chain.NEXT;
import static dev.memento.collections.Chain.NODE;
import static dev.memento.collections.Chain.TAKEN;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Finding;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the invariants of a {@link Chain}, and that its cells are written as its algorithm does.
 */
final class QueueWalker implements Walker {
  @Override
  public String algorithm() {
    return "queue";
  }

  @Override
  public String type() {
    return "queue";
  }

  @Override
  public void walk(Walk walk, long root) {
    walk.enterRoot(root, Chain.ROOT);
    new Pass(walk, root).run();
  }

  @Override
  public boolean recognizes(Blocks blocks, long root) {
    return blocks.has(root, Chain.ROOT);
  }

  @Override
  public boolean mayOwn(Blocks blocks, long block) {
    return blocks.has(block, NODE);
  }

  @Override
  public void salvage(Walk walk, long node) {
    walk.enterRoot(node, NODE);
    long holder = enterHolder(walk, node);
    if (!Chain.isTaken(walk.blocks(), node) && holder != Word.NULL) {
      long position = Chain.position(walk.blocks(), node);
      walk.stray(Element.at(position, node, walk.blocks().payload(holder)));
    }
  }

  /** Returns the block whose payload is a node's element, or null if that is freed. */
  private static long enterHolder(Walk walk, long node) {
    long large = walk.blocks().read(node, LARGE);
    if (large == Word.NULL || large == Chain.FREED) {
      return large == Word.NULL ? node : Word.NULL;
    }
    return walk.follow(node, LARGE, Shape.BYTES);
  }

  private static final class Pass {
    /** Each queue starts at a random position, so a node that is further off is another's. */
    private static final long FURTHEST = 1L << 32;

    private static final long UNKNOWN = -1;

    private final Walk walk;
    private final Blocks blocks;
    private final long root;
    private @Nullable QueueAlgorithm algorithm;
    private long lastHole = UNKNOWN;
    private long node;
    private long position;
    private long passed;
    private boolean pastFirst;

    Pass(Walk walk, long root) {
      this.walk = walk;
      this.root = root;
      blocks = walk.blocks();
    }

    void run() {
      walk.aside(root, this::readAlgorithm);
      walk.aside(root, this::readHoleAndPadding);
      node = walk.follow(root, Chain.HEAD, NODE);
      position = positionOf(node, UNKNOWN);
      walk.aside(node, () -> enterHolder(walk, node));
      if (walk.part(node, this::theRest, this::followLinks)) {
        checkEnd();
      }
    }

    private void readAlgorithm() {
      long code = Chain.algorithm(blocks, root);
      QueueAlgorithm known =
          Stream.of(QueueAlgorithm.values())
              .filter(it -> it.code == code)
              .findAny()
              .orElseThrow(() -> blocks.damaged("the queue's algorithm is unknown"));
      algorithm = known;
      walk.setVariant(known.name());
    }

    private void readHoleAndPadding() {
      lastHole = Checked.number(blocks, blocks.read(root, Chain.LAST_HOLE), "the last hole");
      for (int cell = Chain.LAST_HOLE + 1; cell < Chain.ROOT.cells(); cell++) {
        walk.check(
            blocks.read(root, cell) == Word.NULL,
            offset(root, cell),
            "the padding of the queue's root is overwritten");
      }
    }

    private void followLinks() {
      while (blocks.read(node, NEXT) != Word.NULL) {
        long link = blocks.read(node, NEXT);
        long expected = position == UNKNOWN ? UNKNOWN : position + 1;
        long found = blocks.has(link, NODE) ? positionOf(link, expected) : expected;
        if (expected != UNKNOWN && found != expected) {
          String problem = "position " + found + " follows " + position;
          if (found < expected || found - expected > FURTHEST) {
            throw walk.damage(offset(node, NEXT), problem);
          }
          walk.goAstray(offset(node, NEXT), problem, theRest());
        }
        walk.follow(node, NEXT, NODE);
        checkWriter(NEXT);
        node = link;
        position = found;
        passed++;
        walk.part(node, this::thisOne, this::readElement);
      }
    }

    /** A number that is damaged says nothing against the link to it. */
    private long positionOf(long link, long otherwise) {
      try {
        return Chain.position(blocks, link);
      } catch (PoolCorruptException overwritten) {
        walk.flaw(Finding.of(offset(link), overwritten));
        return otherwise;
      }
    }

    private void readElement() {
      long taken = blocks.read(node, TAKEN);
      long holder = enterHolder(walk, node);
      if (taken == Word.DELETED) {
        checkWriter(TAKEN);
        walk.check(
            !pastFirst || lastHole == UNKNOWN || position <= lastHole,
            offset(node, TAKEN),
            "an element is taken behind the first, beyond the last hole");
      } else if (holder == Word.NULL) {
        walk.loss(offset(node, LARGE), "an element is freed, but not taken", thisOne());
      } else {
        byte[] value = blocks.payload(holder);
        walk.check(
            (holder == node) == (value.length <= Chain.MAX_INLINE)
                && (holder == node) == blocks.hasPayload(node),
            offset(node, LARGE),
            "an element is not stored as its size demands");
        if (walk.check(taken == Word.NULL, offset(node, TAKEN), "a node's mark is overwritten")) {
          pastFirst = true;
          walk.element(Element.at(position, node, value));
        } else {
          walk.stray(Element.at(position, node, value));
        }
      }
    }

    private void checkWriter(int cell) {
      boolean signs =
          algorithm == QueueAlgorithm.LINK_AND_PERSIST
              || algorithm == QueueAlgorithm.DURABLE_PREFIX;
      walk.check(
          algorithm == null || blocks.isSigned(node, cell) == signs,
          offset(node, cell),
          "the cell is not written as the queue's algorithm writes it");
    }

    /** The tail and the last hole each show that the chain once went further. */
    private void checkEnd() {
      long tail = blocks.hint(root, Chain.TAIL);
      if (tail != Word.NULL && !(walk.hasEntered(tail) && blocks.has(tail, NODE))) {
        walk.loss(offset(node, NEXT), "the queue ends before its tail", theRest());
      } else if (position != UNKNOWN && lastHole > position) {
        walk.loss(offset(node, NEXT), "the queue ends before its last hole", theRest());
      }
    }

    private String theRest() {
      return "any elements behind node " + passed + " from the head";
    }

    private String thisOne() {
      return "the element in node " + passed + " from the head";
    }
  }
}
