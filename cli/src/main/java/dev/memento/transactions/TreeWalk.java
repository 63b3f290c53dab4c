package dev.memento.transactions;

import static dev.memento.cli.walk.Blocks.offset;
import static dev.memento.transactions.Node.INNER;
import static dev.memento.transactions.Node.LEAF;
import static dev.memento.transactions.Node.LINKS;
import static dev.memento.transactions.Node.ORDER;
import static dev.memento.transactions.Node.PREFIXES;
import static dev.memento.transactions.Node.SEPARATORS;

import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Walk;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks that a search of a {@link Tree} would find each of its keys, and find it only once. */
final class TreeWalk {
  /** The keys from {@code low}, inclusive, up to {@code high}. Null is no bound. */
  private record Range(@Nullable Buffer low, @Nullable Buffer high) {
    boolean holds(Buffer key) {
      return (low == null || Entries.compare(low, key) <= 0)
          && (high == null || Entries.compare(key, high) < 0);
    }
  }

  private static final int KEY_START = Integer.BYTES;
  private static final int MAX_DEPTH = 40;

  private final Walk walk;
  private final CommittedCells cells;
  private final Predicate<byte[]> isPossible;

  /** Prepares a pass, in which a key is in its place only if it is possible. */
  TreeWalk(Walk walk, CommittedCells cells, Predicate<byte[]> isPossible) {
    this.walk = walk;
    this.cells = cells;
    this.isPossible = isPossible;
  }

  /** Reports the entries under a root that has been entered, from the least key on. */
  void run(long root) {
    if (cells.read(root, Tree.TOP) != Tree.EMPTY) {
      descend(root, Tree.TOP, new Range(null, null), 0);
    }
  }

  private void descend(long parent, int cell, Range range, int depth) {
    walk.part(parent, () -> "the entries behind one link", () -> enter(parent, cell, range, depth));
  }

  private void enter(long parent, int cell, Range range, int depth) {
    if (depth > MAX_DEPTH) {
      throw walk.damage(offset(parent, cell), "a link leads deeper than a map can be");
    }
    boolean inner = walk.blocks().has(cells.read(parent, cell), INNER);
    long node = cells.follow(parent, cell, inner ? INNER : LEAF);
    long order = cells.read(node, ORDER);
    if (!isSound(order) || Order.isInner(order) != inner) {
      throw walk.damage(offset(node, ORDER), "the order of a node is overwritten");
    }
    walk.aside(node, () -> checkFreeSlots(node, order));
    if (inner) {
      walkChildren(node, order, range, depth);
    } else {
      walkItems(node, order, range);
    }
  }

  private static boolean isSound(long order) {
    int slots = IntStream.range(0, Order.SLOTS).map(place -> 1 << Order.slot(order, place)).sum();
    return Order.isIntact(order) && Order.count(order) > 0 && slots == (1 << Order.SLOTS) - 1;
  }

  private void checkFreeSlots(long node, long order) {
    for (int place = Order.count(order); place < Order.SLOTS; place++) {
      int slot = Order.slot(order, place);
      walk.check(
          cells.read(node, LINKS + slot) == Word.NULL
              && (!Order.isInner(order) || cells.read(node, SEPARATORS + slot) == Word.NULL),
          offset(node, LINKS + slot),
          "a free slot of a node holds a link");
    }
  }

  /** A separator that is damaged is no bound, so it costs no entry. */
  private void walkChildren(long node, long order, Range range, int depth) {
    int first = Order.slot(order, 0);
    walk.aside(
        node,
        () -> {
          if (cells.read(node, SEPARATORS + first) != Word.NULL) {
            readEntry(node, SEPARATORS + first); // No search looks at it.
          }
        });
    Row separators = new Row(node, SEPARATORS, range);
    Buffer low = range.low;
    for (int place = 0; place < Order.count(order); place++) {
      boolean last = place + 1 == Order.count(order);
      Buffer next = last ? null : separators.separator(Order.slot(order, place + 1));
      Range share = new Range(low, next == null ? range.high : next);
      descend(node, LINKS + Order.slot(order, place), share, depth + 1);
      low = next == null ? low : next;
    }
  }

  private void walkItems(long node, long order, Range range) {
    Row items = new Row(node, LINKS, range);
    for (int place = 0; place < Order.count(order); place++) {
      int slot = Order.slot(order, place);
      walk.part(node, () -> "one entry", () -> items.report(slot));
    }
  }

  private Buffer readEntry(long node, int cell) {
    long block = cells.follow(node, cell, Shape.BYTES);
    Buffer entry = new Buffer();
    entry.append(Codec.BYTES, walk.blocks().payload(block));
    if (entry.length() < KEY_START
        || Entries.keyEnd(entry) < KEY_START
        || Entries.keyEnd(entry) > entry.length()) {
      throw walk.damage(offset(node, cell), "a link leads to no entry of a map");
    }
    return entry;
  }

  /** The keys of one node, met in their order. */
  private final class Row {
    private final long node;

    /** The cell of the first slot's key. */
    private final int keys;

    private final Range range;
    private @Nullable Buffer latest;

    Row(long node, int keys, Range range) {
      this.node = node;
      this.keys = keys;
      this.range = range;
    }

    /** Returns the separator in a slot, or null if it is damaged. */
    @Nullable Buffer separator(int slot) {
      Buffer[] sound = new Buffer[1];
      walk.aside(
          node,
          () -> {
            Buffer entry = readEntry(node, keys + slot);
            if (accept(slot, entry)) {
              sound[0] = entry;
            }
          });
      return sound[0];
    }

    void report(int slot) {
      Buffer entry = readEntry(node, keys + slot);
      int keyEnd = Entries.keyEnd(entry);
      byte[] key = Arrays.copyOfRange(entry.array(), KEY_START, keyEnd);
      byte[] value = Arrays.copyOfRange(entry.array(), keyEnd, entry.length());
      Element element = Element.entry(cells.read(node, keys + slot), key, value);
      if (accept(slot, entry)
          && walk.check(
              isPossible.test(key), offset(node, keys + slot), "an id was never given out")) {
        walk.element(element);
      } else {
        walk.stray(element);
      }
    }

    private boolean accept(int slot, Buffer entry) {
      boolean inPlace =
          walk.check(
                  cells.read(node, PREFIXES + slot) == Entries.prefix(entry),
                  offset(node, PREFIXES + slot),
                  "a prefix is not that of its key")
              && walk.check(
                  range.holds(entry) && (latest == null || Entries.compare(latest, entry) < 0),
                  offset(node, keys + slot),
                  "a key is out of order");
      latest = inPlace ? entry : latest;
      return inPlace;
    }
  }
}
