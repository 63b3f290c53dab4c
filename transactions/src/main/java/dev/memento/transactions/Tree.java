package dev.memento.transactions;

import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A B+-tree of {@link Node}s. It is sequential code: the transaction makes it atomic. A node is
 * split when it is full, and freed when it is empty; none is merged. A removal therefore allocates
 * nothing, and works in a full pool.
 */
final class Tree {
  /** The root's cell that links the top node. */
  static final int TOP = 0;

  /** In place of that link. It is not null, so that a wiped link shows. */
  static final long EMPTY = 0xE3717;

  /** More levels than the largest pool has room for. */
  private static final int MAX_DEPTH = 40;

  private final long root;

  Tree(long root) {
    this.root = root;
  }

  static long create(Tx tx) {
    long root = tx.allocate(new Shape(1, 0, 0));
    tx.write(root, TOP, EMPTY);
    return root;
  }

  /** Returns the item that has the key of {@code entry}, or null. */
  long find(Tx tx, Buffer entry) {
    long top = tx.readFixed(root, TOP);
    if (top == EMPTY) {
      return Word.NULL;
    }
    long prefix = Entries.prefix(entry);
    Node node = Node.read(tx, top);
    for (int depth = 0; node.isInner(); depth++) {
      node = child(node, node.route(entry, prefix), depth);
    }
    int place = node.search(entry, prefix);
    return place < 0 ? Word.NULL : node.key(place);
  }

  /** Links an item, and returns the one that it has unlinked, or null. */
  long put(Tx tx, Buffer entry, long item) {
    long prefix = Entries.prefix(entry);
    long top = tx.readFixed(root, TOP);
    if (top == EMPTY) {
      tx.writeFixed(root, TOP, Node.create(tx, false).insert(0, prefix, item, Word.NULL).block());
      return Word.NULL;
    }
    Node node = Node.read(tx, top);
    if (node.count() == Order.SLOTS) {
      node = Node.create(tx, true).insert(0, 0, Word.NULL, top);
      tx.writeFixed(root, TOP, node.block());
    }
    for (int depth = 0;
        node.isInner();
        depth++) { // Splitting on the way, so that a parent has room.
      int place = node.route(entry, prefix);
      Node child = child(node, place, depth);
      if (child.count() == Order.SLOTS) {
        node = split(node, place, child);
        child = child(node, node.route(entry, prefix), depth);
      }
      node = child;
    }
    int place = node.search(entry, prefix);
    if (place < 0) {
      node.insert(~place, prefix, item, Word.NULL);
      return Word.NULL;
    }
    long old = node.key(place);
    node.setKey(place, item);
    return old;
  }

  /** Unlinks and returns the item that has the key of {@code entry}, or null. */
  long remove(Tx tx, Buffer entry) {
    long item = find(tx, entry);
    if (item == Word.NULL) {
      return item;
    }
    long top = tx.readFixed(root, TOP);
    Node rest = remove(Node.read(tx, top), entry, Entries.prefix(entry));
    while (rest.isInner() && rest.count() == 1) {
      long only = rest.child(0);
      tx.free(rest.key(0));
      tx.free(rest.remove(0).block());
      rest = Node.read(tx, only);
    }
    if (rest.count() == 0) {
      tx.writeFixed(root, TOP, EMPTY);
      tx.free(rest.block());
    } else if (rest.block() != top) {
      tx.writeFixed(root, TOP, rest.block());
    }
    return item;
  }

  /** Shows the items from a key on, or all if that is null, until the visitor returns false. */
  void scan(Tx tx, @Nullable Buffer from, LongPredicate visitor) {
    long top = tx.readFixed(root, TOP);
    if (top != EMPTY) {
      scan(Node.read(tx, top), from, visitor, 0);
    }
  }

  private static boolean scan(Node node, @Nullable Buffer from, LongPredicate visitor, int depth) {
    int found = from == null ? 0 : node.search(from, Entries.prefix(from));
    int first = found >= 0 ? found : node.isInner() ? ~found - 1 : ~found;
    for (int place = first; place < node.count(); place++) {
      boolean goesOn =
          node.isInner()
              ? scan(child(node, place, depth), place == first ? from : null, visitor, depth + 1)
              : visitor.test(node.key(place));
      if (!goesOn) {
        return false;
      }
    }
    return true;
  }

  /** Returns what is left of a node without a key that is below it. */
  private static Node remove(Node node, Buffer entry, long prefix) {
    if (!node.isInner()) {
      return node.remove(node.search(entry, prefix));
    }
    int place = node.route(entry, prefix);
    Node child = remove(Node.read(node.tx(), node.child(place)), entry, prefix);
    if (child.count() > 0) {
      return node;
    }
    node.tx().free(node.key(place));
    node.tx().free(child.block());
    return node.remove(place);
  }

  /** Moves half of a full child into a new one, and returns the parent with that in it. */
  private static Node split(Node parent, int place, Node child) {
    Tx tx = parent.tx();
    int half = Order.SLOTS / 2;
    long prefix = child.prefix(half);
    long separator = child.isInner() ? child.key(half) : copyKey(tx, child.key(half));
    Node right = Node.create(tx, child.isInner());
    for (int from = half; from < Order.SLOTS; from++) {
      long key = child.isInner() && from == half ? Word.NULL : child.key(from);
      right = right.insert(from - half, child.prefix(from), key, child.child(from));
    }
    child.truncate(half);
    return parent.insert(place + 1, prefix, separator, right.block());
  }

  private static long copyKey(Tx tx, long item) {
    Buffer entry = Entries.read(tx, item);
    entry.setLength(Entries.keyEnd(entry));
    return tx.allocate(Shape.BYTES, entry);
  }

  private static Node child(Node node, int place, int depth) {
    if (depth == MAX_DEPTH) {
      throw node.tx().damaged("the links of a map go round");
    }
    return Node.read(node.tx(), node.child(place));
  }
}
