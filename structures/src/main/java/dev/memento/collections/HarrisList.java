package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The sorted list of Harris ("A Pragmatic Implementation of Non-Blocking Linked-Lists"), traversed
 * as in Michael's "High Performance Dynamic Lock-Free Hash Tables and List-Based Sets", on the
 * detectable CAS. Its keys are encodings.
 *
 * <pre>
 * root  | next |
 * node  | next | the key's first eight bytes, which decide most comparisons | the key |
 *
 * removing B   1. commit: mark its link     A --&gt; B -x-&gt; C
 *              2. swing, by anyone          A ---------&gt; C    and B is retired
 * </pre>
 *
 * <p><b>Invariants.</b> Keys rise strictly along the links. The set is the reachable nodes whose
 * link is unmarked. A marked link never changes, and only a marked node is unlinked. So a node with
 * an unmarked link is reachable, and so is its successor: that is what makes a guard effective, and
 * why a traversal never passes a marked node but unlinks it.
 *
 * <p><b>Damage.</b> No link is null, and a link's tag has a digest of the prefix that it leads to.
 * The order of the keys is checked wherever a node is unlinked and on long walks, so none goes
 * round.
 *
 * <p><b>Linearization and durability.</b> An add takes effect at its commit on the predecessor's
 * link, and a remove at 1. Finding a key takes effect at the read of its unmarked link, and finding
 * none at the read of the unmarked link that spans its place. A crash before a commit leaves
 * nothing. One after 1 may leave the marked node linked, even after 2, which changes no answer; the
 * next traversal unlinks it. For that reason the nodes are not {@linkplain Shape#counted counted}.
 *
 * <p><b>Progress and cost.</b> Lock-free, and linear in the keys passed. An uncontended update
 * costs two fences; a read costs none, or one if it is recorded.
 */
final class HarrisList {
  static final Shape ROOT = new Shape(1, 0, 0);
  static final Shape NODE = new Shape(1, 0, 1);
  static final int NEXT = 0;
  static final int PREFIX = 0;

  /** In place of a link, after the last node. Marked, it is {@link Word#DELETED}. */
  static final long END = 0xE2D0F;

  /** The lowest bit of a link's tag. */
  private static final int MARK = 1;

  private static final int DIGEST_BITS = 21;

  /** Comparing neighbours can cost two copies, which short walks are spared. */
  private static final int UNCHECKED_HOPS = 1024;

  private static final int SUCCESSOR_GUARD = 2;

  private final long root;

  HarrisList(long root) {
    this.root = root;
  }

  static Kind kind(Codec<?> codec) {
    return Kind.ofKeys("Harris list", 1, codec);
  }

  static long create(Step step) {
    long root = step.allocate(ROOT);
    step.initializeCell(root, NEXT, END);
    return root;
  }

  boolean add(Step step, byte[] key) {
    step.argument(key);
    if (step.isRecorded()) {
      return step.recordedValue() != 0;
    }
    Cursor at = new Cursor(step);
    long node = Word.NULL;
    while (!at.find(key)) {
      if (node == Word.NULL) { // Only now, so that adding what is there needs no room.
        node = Word.withTag(step.allocate(NODE, key), tagFor(prefixOf(key)));
        step.initializeField(node, PREFIX, prefixOf(key));
      }
      step.initializeCell(node, NEXT, at.current);
      if (step.commit(at.previous, NEXT, at.current, node, 1, Word.NULL)) { // Linearization point.
        return true;
      }
    }
    return answer(step, false);
  }

  boolean remove(Step step, byte[] key) {
    step.argument(key);
    if (step.isRecorded()) {
      return step.recordedValue() != 0;
    }
    Cursor at = new Cursor(step);
    while (at.find(key)) {
      // Linearization point.
      if (step.commit(at.current, NEXT, at.next, marked(at.next), 1, Word.NULL)) {
        at.next = marked(at.next);
        if (!at.unlink()) {
          at.find(key); // Unlinks it from wherever it hangs now.
        }
        return true;
      }
    }
    return answer(step, false);
  }

  boolean contains(Step step, byte[] key) {
    step.argument(key);
    return step.isRecorded() ? step.recordedValue() != 0 : answer(step, new Cursor(step).find(key));
  }

  boolean isEmpty(Step step) {
    return step.isRecorded()
        ? step.recordedValue() != 0
        : answer(step, !new Cursor(step).skipWhile(node -> false));
  }

  /** Returns the node of the least key, guarded, or null. It leaves the step open. */
  long first(Step step) {
    Cursor at = new Cursor(step);
    return at.skipWhile(node -> false) ? at.current : Word.NULL;
  }

  /** Like {@link #first}, for the greatest key. */
  long last(Step step) {
    Cursor at = new Cursor(step);
    at.skipWhile(node -> true);
    return at.previous == root ? Word.NULL : at.previous;
  }

  long size(Step step) {
    if (step.isRecorded()) {
      return step.recordedValue();
    }
    long size = scan(step, null, key -> true);
    step.record(size, Word.NULL);
    return size;
  }

  /** Returns the next keys of a {@link #scan}, stopping once it has so many keys or bytes. */
  List<byte[]> keysAfter(Step step, byte @Nullable [] after, int maxKeys, long maxBytes) {
    List<byte[]> keys = new ArrayList<>();
    long[] bytes = {0};
    scan(
        step,
        after,
        key -> {
          keys.add(key);
          bytes[0] += key.length;
          return keys.size() < maxKeys && bytes[0] < maxBytes;
        });
    return keys;
  }

  /**
   * Shows {@code visitor} the keys above {@code after}, or all if that is null, until it returns
   * false; returns how many it saw. They rise strictly, and include each that is there throughout.
   */
  private long scan(Step step, byte @Nullable [] after, Predicate<byte[]> visitor) {
    Cursor at = new Cursor(step);
    long seen = 0;
    boolean found = after == null ? at.skipWhile(node -> false) : at.skipPast(after);
    while (found) {
      byte[] key = step.payload(at.current);
      seen++;
      if (!visitor.test(key)) {
        break;
      }
      at.advance();
      found = at.skipPast(key);
    }
    return seen;
  }

  private static boolean answer(Step step, boolean result) {
    step.record(result ? 1 : 0, Word.NULL);
    return result;
  }

  static long marked(long link) {
    return link == END ? Word.DELETED : Word.withTag(link, Word.tag(link) | MARK);
  }

  static long unmarked(long link) {
    return Word.isReference(link) ? Word.withTag(link, Word.tag(link) & ~MARK) : END;
  }

  static boolean isMarked(long link) {
    return link == Word.DELETED || (Word.tag(link) & MARK) != 0;
  }

  /** Returns whether a link was made for a node that has this prefix. */
  static boolean vouchesFor(long link, long prefix) {
    return (Word.tag(link) & ~MARK) == tagFor(prefix);
  }

  private static int tagFor(long prefix) {
    return (int) (((prefix + 1) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - DIGEST_BITS)) << 1;
  }

  /** Pads with zeros, so that prefixes which differ are in the order of their keys. */
  static long prefixOf(byte[] key) {
    long prefix = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      prefix = (prefix << Byte.SIZE) | (i < key.length ? Byte.toUnsignedInt(key[i]) : 0);
    }
    return prefix;
  }

  /** A place in the list: two guarded neighbours, and the second one's link. It moves forward. */
  private final class Cursor {
    long previous = root;
    long current;
    long next;

    private final Step step;

    /** Guards 0 and 1 take turns, so that a node keeps its guard when it becomes the previous. */
    private int currentGuard;

    private long hops;

    Cursor(Step step) {
      this.step = step;
    }

    /** Moves to where {@code key} is or belongs, and returns whether it is there. */
    boolean find(byte[] key) {
      long prefix = prefixOf(key);
      return skipWhile(node -> compare(node, prefix, key) < 0)
          && compare(current, prefix, key) == 0;
    }

    boolean skipPast(byte[] key) {
      long prefix = prefixOf(key);
      return skipWhile(node -> compare(node, prefix, key) <= 0);
    }

    /** Moves to the first unmarked node that is not too small; returns false if there is none. */
    boolean skipWhile(LongPredicate isTooSmall) {
      while (true) {
        current = step.protect(currentGuard, previous, NEXT);
        if (isMarked(current)) {
          if (previous == root) {
            throw step.damaged("the set's first link is overwritten");
          }
          previous = root; // It was removed, and what it links to may have been freed.
          continue;
        }
        if (current == END) {
          return false;
        }
        next = step.read(current, NEXT);
        if (!Word.isReference(next) && next != END && next != Word.DELETED) {
          throw step.damaged("a link of the set is overwritten");
        }
        if (++hops > UNCHECKED_HOPS && previous != root) {
          checkOrder(previous, current);
        }
        if (isMarked(next)) {
          checkSuccessor();
          unlink();
        } else if (isTooSmall.test(current)) {
          advance();
        } else {
          return true;
        }
      }
    }

    void advance() {
      previous = current;
      currentGuard = 1 - currentGuard;
    }

    /** Tries to unlink the current node, which is marked. */
    boolean unlink() {
      step.retireOnSuccess(current);
      return step.swing(previous, NEXT, current, unmarked(next));
    }

    private int compare(long node, long prefix, byte[] key) {
      int order = Long.compareUnsigned(prefixAt(node), prefix);
      return order != 0 ? order : Arrays.compareUnsigned(step.payload(node), key);
    }

    private long prefixAt(long node) {
      long prefix = step.field(node, PREFIX);
      if (!vouchesFor(node, prefix)) {
        throw step.damaged("the start of a key is overwritten, or the link to it");
      }
      return prefix;
    }

    /** The successor of a marked node stays for as long as that is linked. */
    private void checkSuccessor() {
      if (Word.isReference(next)) {
        step.guard(SUCCESSOR_GUARD, next);
        if (step.read(previous, NEXT) == current) {
          checkOrder(current, next);
        }
      }
    }

    private void checkOrder(long node, long successor) {
      int order = Long.compareUnsigned(prefixAt(node), prefixAt(successor));
      if (order == 0) {
        order = Arrays.compareUnsigned(step.payload(node), step.payload(successor));
      }
      if (order >= 0) {
        throw step.damaged("a link of the set leads back to an earlier key");
      }
    }
  }
}
