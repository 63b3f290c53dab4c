package dev.memento.transactions;

import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;

/**
 * A block of a {@link Tree}, as one transaction has read it.
 *
 * <pre>
 * leaf   | {@link Order} | 14 prefixes | 14 links to items |
 * inner  | {@link Order} | 14 prefixes | 14 links to children | 14 links to separators |
 * </pre>
 *
 * <p>A child holds the keys from its separator up to the next. That of the first is never looked
 * at, and may be null. A free slot has no links, since the collector would follow them.
 */
record Node(Tx tx, long block, long order) {
  static final int ORDER = 0;
  static final int PREFIXES = 1;
  static final int LINKS = PREFIXES + Order.SLOTS;
  static final int SEPARATORS = LINKS + Order.SLOTS;

  /** The number of cells that a search needs, unless prefixes are equal. */
  static final int ROW = SEPARATORS;

  static final Shape LEAF = new Shape(ROW, 0, 0);
  static final Shape INNER = new Shape(SEPARATORS + Order.SLOTS, 0, 0);

  static Node read(Tx tx, long block) {
    long order = tx.row(block)[ORDER];
    if (!Order.isIntact(order) || Order.count(order) == 0) {
      throw tx.damaged("a node of a map is overwritten");
    }
    return new Node(tx, block, order);
  }

  /** Returns a new, empty node. */
  static Node create(Tx tx, boolean inner) {
    return new Node(tx, tx.allocate(inner ? INNER : LEAF), Order.of(inner, 0));
  }

  boolean isInner() {
    return Order.isInner(order);
  }

  int count() {
    return Order.count(order);
  }

  long prefix(int place) {
    return tx.row(block)[PREFIXES + Order.slot(order, place)];
  }

  /** Returns the item or separator at a place. */
  long key(int place) {
    long key = isInner() ? tx.read(block, keyCell(place)) : tx.row(block)[keyCell(place)];
    if (!Word.isReference(key) && (place > 0 || !isInner())) {
      throw tx.damaged("a link to a key of a map is overwritten");
    }
    return key;
  }

  long child(int place) {
    return isInner() ? tx.row(block)[LINKS + Order.slot(order, place)] : Word.NULL;
  }

  void setKey(int place, long key) {
    tx.write(block, keyCell(place), key);
  }

  /** Returns the place of an equal key, or else the complement of the place where it belongs. */
  int search(Buffer entry, long prefix) {
    long[] row = tx.row(block);
    int low = isInner() ? 1 : 0;
    int high = count() - 1;
    for (int place = low, count = count(); place < count; place++) {
      long other = row[PREFIXES + Order.slot(order, place)];
      low += (int) ((other - prefix) >>> 63); // Without a branch, which would be a guess.
      high -= (int) ((prefix - other) >>> 63);
    }
    while (low <= high) { // Among equal prefixes.
      int middle = (low + high) >>> 1;
      int sign = Entries.compare(Entries.read(tx, key(middle)), entry);
      if (sign == 0) {
        return middle;
      }
      low = sign < 0 ? middle + 1 : low;
      high = sign < 0 ? high : middle - 1;
    }
    return ~low;
  }

  /** Returns the place of the child that holds a key. */
  int route(Buffer entry, long prefix) {
    int found = search(entry, prefix);
    return found >= 0 ? found : ~found - 1;
  }

  /** Returns this node, which is not full, with another slot in use. */
  Node insert(int place, long prefix, long key, long child) {
    Node after = with(Order.inserted(order, place));
    tx.write(block, PREFIXES + Order.slot(after.order, place), prefix);
    after.setLinks(place, key, child);
    return after;
  }

  /** Returns this node without the slot at a place. The caller frees what that linked to. */
  Node remove(int place) {
    setLinks(place, Word.NULL, Word.NULL);
    return with(Order.removed(order, place));
  }

  /** Returns this node with only its first slots. The caller has moved the others. */
  Node truncate(int count) {
    for (int place = count; place < count(); place++) {
      setLinks(place, Word.NULL, Word.NULL);
    }
    return with(Order.truncated(order, count));
  }

  private int keyCell(int place) {
    return (isInner() ? SEPARATORS : LINKS) + Order.slot(order, place);
  }

  private void setLinks(int place, long key, long child) {
    setKey(place, key);
    if (isInner()) {
      tx.write(block, LINKS + Order.slot(order, place), child);
    }
  }

  private Node with(long newOrder) {
    tx.write(block, ORDER, newOrder);
    return new Node(tx, block, newOrder);
  }
}
