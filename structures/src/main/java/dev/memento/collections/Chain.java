package dev.memento.collections;

import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * The linked list under every queue algorithm, and the ways of walking it.
 *
 * <pre>
 * root  | head | last hole | padding | tail (a hint), in another cache line | algorithm |
 * node  | next | taken | large | position | the encoded element, unless it is large |
 * </pre>
 *
 * <p><b>Invariants.</b> The elements are those of the nodes after the head that are not taken.
 * Positions rise by one along the links, and a node is retired only once the head is past it. The
 * tail is null, as after a crash, or at or after the head: whoever follows a link from the tail
 * pushes it ahead. No node after the first is taken beyond the position of the last hole.
 *
 * <p>The head moves over taken nodes by swings. A crash may set it back, and the next caller moves
 * it again. A large element has a block of its own, retired when it is taken, since its node stays
 * on as the head.
 *
 * <p><b>Damage.</b> Numbers are stored {@link Checked}, and a link is crossed only to the next
 * position, so no walk goes round. Each queue starts at a random position, which also tells its
 * nodes from another's. A link that is wiped shows while the tail is beyond it.
 */
class Chain {
  /**
   * The head and the first element's node, both guarded.
   *
   * @param first null if the queue is empty
   */
  record Front(long head, long first) {}

  static final int HEAD = 0;
  static final int NEXT = 0;
  static final int TAKEN = 1;

  static final int HEAD_GUARD = 0;
  static final int NODE_GUARD = 1;
  static final int NEXT_GUARD = 2;
  static final int SPARE_GUARD = 3;

  static final Shape ROOT = new Shape(8, 1, 1);
  static final int LAST_HOLE = 1;
  static final int TAIL = 0;
  private static final int ALGORITHM = 0;

  static final Shape NODE = new Shape(3, 0, 1);
  static final int LARGE = 2;
  private static final int POSITION = 0;

  private static final long MAX_START = (1L << 48) - 1;

  /** More nodes than the largest pool has room for. */
  private static final long MAX_LENGTH = 1L << 35;

  static final int MAX_INLINE = 512;

  /** In place of the link to a large element that is taken. */
  static final long FREED = 1;

  /** In place of the first node, if the head has moved. */
  static final long MOVED = 1;

  final long root;

  Chain(long root) {
    this.root = root;
  }

  static long create(Step step, long algorithm) {
    long root = step.allocate(ROOT);
    long head = step.allocate(NODE);
    long start = 1 + (step.randomSeed() & MAX_START);
    setPosition(step, head, start);
    step.initializeCell(root, HEAD, head);
    step.initializeCell(root, LAST_HOLE, Checked.word(start));
    step.initializeField(root, ALGORITHM, Checked.word(algorithm));
    return root;
  }

  static long algorithm(Step step, long root) {
    return Checked.number(step, step.field(root, ALGORITHM), "the queue's algorithm");
  }

  static long newNode(Step step, Buffer element) {
    if (element.length() <= MAX_INLINE) {
      return step.allocateFrom(NODE, element);
    }
    long node = step.allocate(NODE);
    step.initializeCell(node, LARGE, step.allocateFrom(Shape.BYTES, element));
    return node;
  }

  static long position(Step step, long node) {
    if (Word.tag(node) != 0) { // It would not compare equal to the other links to this node.
      throw step.damaged("a link of the queue is overwritten");
    }
    return Checked.number(step, step.field(node, POSITION), "an element's position");
  }

  static void setPosition(Step step, long node, long position) {
    step.initializeField(node, POSITION, Checked.word(position));
  }

  static boolean isTaken(Step step, long node) {
    long mark = step.read(node, TAKEN);
    if (mark != Word.NULL && mark != Word.DELETED) {
      throw step.damaged("the mark that says whether an element is taken is overwritten");
    }
    return mark == Word.DELETED;
  }

  /** Returns the guarded block whose payload is a node's element, or null if that is freed. */
  final long holder(Step step, long node) {
    long large = step.protect(SPARE_GUARD, node, LARGE);
    if (large != FREED) {
      return large == Word.NULL ? node : large;
    }
    if (!isTaken(step, node)
        && position(step, step.protect(SPARE_GUARD, root, HEAD)) < position(step, node)) {
      throw step.damaged("an element is gone that was never taken");
    }
    return Word.NULL;
  }

  /** Retires the large element, if any, of a node that has left the queue. */
  static void freeElement(Step step, long node) {
    long large = step.protect(SPARE_GUARD, node, LARGE);
    if (Word.isReference(large)) {
      step.retireOnSuccess(large);
      step.swing(node, LARGE, large, FREED);
    }
  }

  /** Finds the first element, moving the head over the taken nodes before it. */
  final Front front(Step step) {
    while (true) {
      long head = head(step);
      long first = first(step, head);
      if (first != MOVED) {
        return new Front(head, first);
      }
    }
  }

  /** Returns the head, guarded. */
  final long head(Step step) {
    return step.protect(HEAD_GUARD, root, HEAD);
  }

  /** One try at the {@link #front}: returns the first element's node, null, or {@link #MOVED}. */
  final long first(Step step, long head) {
    long first = step.read(head, NEXT);
    if (first == Word.NULL) {
      checkEnd(step, head);
      return first;
    }
    step.guard(NEXT_GUARD, first);
    if (isHead(step, head)) { // Else the guard on first came too late.
      pushTail(step, head, head, first);
      if (!isTaken(step, first)) {
        return first;
      }
      freeElement(step, first);
      advance(step, head, first);
    }
    return MOVED;
  }

  /** Moves the head on to a node that is taken. */
  final void advance(Step step, long head, long taken) {
    freeElement(step, head);
    step.retireOnSuccess(head);
    step.swing(root, HEAD, head, taken);
  }

  /** Returns a node whose link was null a moment ago, guarded. */
  final long last(Step step) {
    while (true) {
      long tail = step.hint(root, TAIL);
      if (tail == Word.NULL) {
        tail = tail(step, step.read(root, HEAD));
      }
      step.guard(NODE_GUARD, tail);
      if (isTail(step, tail)) {
        long next = step.read(tail, NEXT);
        if (next == Word.NULL) {
          return tail;
        }
        step.guard(SPARE_GUARD, next);
        if (step.hint(root, TAIL) == tail) { // Else that guard came too late.
          checkLink(step, tail, next);
          beforeCrossing(step, tail, next);
          moveTail(step, tail, next);
        }
      }
    }
  }

  /**
   * Returns the first node that is not taken after the one that was at {@code position}, guarded;
   * the very first if that is -1. Checking the head's position makes a remembered node safe to use,
   * so an idle iterator needs to hold nothing back.
   */
  final long after(Step step, long remembered, long position) {
    long node = remembered;
    for (long at = position; ; ) {
      step.guard(NODE_GUARD, node);
      long head = step.protect(HEAD_GUARD, root, HEAD);
      if (position(step, head) > at) {
        node = head;
        at = position(step, head);
      }
      long next = step.protect(NEXT_GUARD, node, NEXT);
      if (next == Word.NULL) {
        checkEnd(step, node);
        return next;
      }
      if (isHead(step, head)) {
        pushTail(step, head, node, next);
        if (!isTaken(step, next)) {
          return next;
        }
        node = next;
        at++;
      }
    }
  }

  /**
   * Guards a remembered node and notes that it may become a hole; returns false if the head has
   * reached it.
   */
  final boolean prepareRemoval(Step step, long node, long position) {
    step.guard(NODE_GUARD, node);
    long ahead = position - position(step, step.protect(HEAD_GUARD, root, HEAD));
    while (ahead > 1) {
      long lastHole = lastHole(step);
      if (lastHole >= position
          || step.swap(root, LAST_HOLE, Checked.word(lastHole), Checked.word(position))) {
        break;
      }
    }
    return ahead > 0;
  }

  /**
   * Linearizable and immediate, unless there are holes: it then walks as far as the last of them,
   * and under concurrent change is right only about whether the queue is empty.
   */
  final long size(Step step) {
    while (true) {
      Front front = front(step);
      if (front.first == Word.NULL) {
        return 0;
      }
      long end = position(step, last(step));
      long lastHole = lastHole(step);
      // If the front still stands, it also did when the last node was seen to be last.
      if (isHead(step, front.head) && !isTaken(step, front.first)) {
        long start = position(step, front.first);
        if (end < start || end - start > MAX_LENGTH) {
          throw step.damaged("the queue's two ends do not belong together");
        }
        return lastHole <= start
            ? end - start + 1
            : Math.max(1, countUpTo(step, lastHole) + Math.max(0, end - lastHole));
      }
    }
  }

  /** Checks a link between two safe nodes, and makes sure that the tail is past the first. */
  final void pushTail(Step step, long head, long node, long next) {
    checkLink(step, node, next);
    if (tail(step, head) == node) {
      beforeCrossing(step, node, next);
      moveTail(step, node, next);
    }
  }

  final void moveTail(Step step, long from, long to) {
    step.moveHint(root, TAIL, from, to);
  }

  final boolean isTail(Step step, long node) {
    return step.hint(root, TAIL) == node;
  }

  /** Runs before the tail is moved over a link that another thread made. Both nodes are safe. */
  void beforeCrossing(Step step, long tail, long next) {}

  private static void checkLink(Step step, long node, long next) {
    if (position(step, next) != position(step, node) + 1) {
      throw step.damaged("a link of the queue does not lead to the next element");
    }
  }

  /** The tail is not before a node that a walk has reached, and can pass it only by its link. */
  private void checkEnd(Step step, long node) {
    long tail = step.hint(root, TAIL);
    if (tail != Word.NULL && tail != node && step.read(node, NEXT) == Word.NULL) {
      throw step.damaged("the queue's links end before its last element");
    }
  }

  private long lastHole(Step step) {
    return Checked.number(step, step.read(root, LAST_HOLE), "the position of the last removal");
  }

  private long countUpTo(Step step, long limit) {
    long count = 0;
    for (long node = after(step, Word.NULL, -1); node != Word.NULL; count++) {
      long position = position(step, node);
      if (position > limit) {
        break;
      }
      node = after(step, node, position);
    }
    return count;
  }

  /** Returns the tail. While that is null the head cannot move, so {@code head} is current. */
  private long tail(Step step, long head) {
    long tail = step.hint(root, TAIL);
    if (tail != Word.NULL) {
      return tail;
    }
    moveTail(step, Word.NULL, head);
    return step.hint(root, TAIL);
  }

  private boolean isHead(Step step, long node) {
    return step.read(root, HEAD) == node;
  }
}
