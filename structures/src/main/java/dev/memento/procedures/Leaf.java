package dev.memento.procedures;

import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of a {@link KeyTable}, and one guarded leaf among them.
 *
 * <pre>
 * fork   | four links, each EMPTY, a fork, or a leaf tagged with its size |
 * leaf   | n links to entries | n times: hash, uptime, count of keys | their {@linkplain Seals seal} |
 * entry  | the encoded {@link Docket} |
 * </pre>
 *
 * <p>A hash is read from its top, two bits for each fork. Forks last as long as the table.
 *
 * @param parent the fork or root that links to the leaf
 * @param cell the cell of that link
 * @param depth the number of forks above
 * @param link the leaf, or {@link #EMPTY}
 */
record Leaf(long parent, int cell, int depth, long link) {
  /** An entry, with its key's hash and the two stamps from which its age follows. */
  record Item(long entry, long hash, long time, long count) {}

  static final Shape ENTRY = new Shape(0, 0, 0, true);

  /** In place of a link to a leaf without keys. It is not null, so that a wiped link shows. */
  static final long EMPTY = 0xE3B7E3B7L;

  static final int CAPACITY = 20;
  private static final int FIELDS = 3;
  private static final int BITS = 2;
  static final int MAX_DEPTH = Long.SIZE / BITS;
  static final Shape FORK = new Shape(1 << BITS, 0, 0);

  private static final int LEAF_GUARD = 0;
  private static final int ENTRY_GUARD = 1;

  /** Finds and guards the leaf that a hash belongs in. */
  static Leaf of(Step step, long root, long hash) {
    long parent = root;
    int cell = Root.TRIE;
    for (int depth = 0; depth <= MAX_DEPTH; depth++) {
      long link = step.protect(LEAF_GUARD, parent, cell);
      if (link == EMPTY || Word.tag(link) != 0) {
        return new Leaf(parent, cell, depth, link);
      }
      parent = link;
      cell = branch(hash, depth);
    }
    throw step.damaged("the table of keys links to itself");
  }

  /** Returns a link to new blocks that hold the items, and adds those blocks to {@code made}. */
  static long build(Step step, List<Item> items, int depth, List<Long> made) {
    if (items.isEmpty()) {
      return EMPTY;
    }
    boolean fits = items.size() <= CAPACITY || depth == MAX_DEPTH;
    long block = step.allocate(fits ? shape(items.size()) : FORK);
    made.add(block);
    if (fits) {
      return fill(step, block, items);
    }
    for (int cell = 0; cell < FORK.cells(); cell++) {
      int side = cell;
      List<Item> share = items.stream().filter(it -> branch(it.hash, depth) == side).toList();
      step.initializeCell(block, cell, build(step, share, depth + 1, made));
    }
    return block;
  }

  static Shape shape(int size) {
    return new Shape(size, 0, FIELDS * size + 1);
  }

  boolean isSealed(Step step) {
    return link == EMPTY || Seals.isSealed(step, link, FIELDS * size());
  }

  int size() {
    return Word.tag(link);
  }

  /** Returns the first hash of the next leaf, given any in this one, or 0 after the last. */
  long after(long hash) {
    return depth == 0 ? 0 : (hash | ((1L << (Long.SIZE - BITS * depth)) - 1)) + 1;
  }

  long hash(Step step, int index) {
    return step.field(link, FIELDS * index);
  }

  Item item(Step step, int index) {
    return new Item(
        step.read(link, index),
        hash(step, index),
        step.field(link, FIELDS * index + 1),
        step.field(link, FIELDS * index + 2));
  }

  List<Item> items(Step step) {
    List<Item> items = new ArrayList<>(size() + 1);
    for (int index = 0; index < size(); index++) {
      items.add(item(step, index));
    }
    return items;
  }

  /** Returns an item's docket, or null if this leaf has been replaced. */
  @Nullable Docket read(Step step, Item item) {
    return guard(step, item) ? Docket.CODEC.decode(step.payload(item.entry)) : null;
  }

  /** Has the next attempt, which must be on this leaf's link, retire it and these of its items. */
  void retireWith(Step step, List<Item> items) {
    for (Item item : items) {
      if (guard(step, item)) { // Otherwise the attempt fails.
        step.retireOnSuccess(item.entry);
      }
    }
    if (link != EMPTY) {
      step.retireOnSuccess(link);
    }
  }

  private boolean guard(Step step, Item item) {
    step.guard(ENTRY_GUARD, item.entry);
    return step.read(parent, cell) == link;
  }

  private static long fill(Step step, long leaf, List<Item> items) {
    for (int index = 0; index < items.size(); index++) {
      Item item = items.get(index);
      step.initializeCell(leaf, index, item.entry);
      step.initializeField(leaf, FIELDS * index, item.hash);
      step.initializeField(leaf, FIELDS * index + 1, item.time);
      step.initializeField(leaf, FIELDS * index + 2, item.count);
    }
    Seals.seal(step, leaf, FIELDS * items.size());
    return Word.withTag(leaf, items.size());
  }

  private static int branch(long hash, int depth) {
    return (int) (hash << (BITS * depth) >>> (Long.SIZE - BITS));
  }
}
