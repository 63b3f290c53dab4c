package dev.memento.collections;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The sorted list of Harris ("A Pragmatic Implementation of Non-Blocking Linked-Lists"), traversed
 * as in Michael's "High Performance Dynamic Lock-Free Hash Tables and List-Based Sets", on the
 * detectable CAS. Its keys are encodings, which the caller has declared as arguments.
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

  // Limits for skipping without a key.
  private static final int NEVER = 0;
  private static final int ALWAYS = 1;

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

  boolean add(Step step, Buffer key) {
    if (step.isRecorded()) {
      return step.recordedValue() != 0;
    }
    Cursor at = Cursor.at(step, root);
    long node = Word.NULL;
    while (!at.find(key)) {
      if (node == Word.NULL) { // Only now, so that adding what is there needs no room.
        node = Word.withTag(step.allocateFrom(NODE, key), tagFor(prefixOf(key)));
        step.initializeField(node, PREFIX, prefixOf(key));
      }
      step.initializeCell(node, NEXT, at.current);
      if (step.commit(at.previous, NEXT, at.current, node, 1, Word.NULL)) { // Linearization point.
        return true;
      }
    }
    return answer(step, false);
  }

  boolean remove(Step step, Buffer key) {
    if (step.isRecorded()) {
      return step.recordedValue() != 0;
    }
    Cursor at = Cursor.at(step, root);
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

  boolean contains(Step step, Buffer key) {
    return step.isRecorded()
        ? step.recordedValue() != 0
        : answer(step, Cursor.at(step, root).find(key));
  }

  boolean isEmpty(Step step) {
    return step.isRecorded()
        ? step.recordedValue() != 0
        : answer(step, !Cursor.at(step, root).skip(null, NEVER));
  }

  /** Returns the node of the least key, guarded, or null. It leaves the step open. */
  long first(Step step) {
    Cursor at = Cursor.at(step, root);
    return at.skip(null, NEVER) ? at.current : Word.NULL;
  }

  /** Like {@link #first}, for the greatest key. */
  long last(Step step) {
    Cursor at = Cursor.at(step, root);
    at.skip(null, ALWAYS);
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
    Cursor at = Cursor.at(step, root);
    long seen = 0;
    boolean found = after == null ? at.skip(null, NEVER) : at.skipPast(after);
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
    return prefixOf(key, key.length);
  }

  private static long prefixOf(byte[] key, int length) {
    long prefix = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      prefix = (prefix << Byte.SIZE) | (i < length ? Byte.toUnsignedInt(key[i]) : 0);
    }
    return prefix;
  }

  private static long prefixOf(Buffer key) {
    return prefixOf(key.array(), key.length());
  }

  /** A place in the list: two guarded neighbours, and the second one's link. It moves forward. */
  @SuppressWarnings("memento") // It is the step's own.
  private static final class Cursor {
    private static final Supplier<Cursor> FACTORY = Cursor::new;

    long previous;
    long current;
    long next;

    @SuppressWarnings("NullAway.Init") // It is set whenever the cursor is lent.
    private Step step;

    private long root;

    /** Guards 0 and 1 take turns, so that a node keeps its guard when it becomes the previous. */
    private int currentGuard;

    private long hops;

    /** That of the key that is sought. */
    private long prefix;

    /** Returns the step's one cursor, at the start of a list. */
    static Cursor at(Step step, long root) {
      Cursor cursor = step.scratch(FACTORY);
      cursor.step = step;
      cursor.root = root;
      cursor.previous = root;
      cursor.currentGuard = 0;
      cursor.hops = 0;
      return cursor;
    }

    /** Moves to where {@code key} is or belongs, and returns whether it is there. */
    boolean find(Buffer key) {
      return skip(key, 0) && compare(current, key) == 0;
    }

    boolean skipPast(byte[] key) {
      Buffer given = step.buffer(Payloads.GIVEN);
      given.append(Codec.BYTES, key);
      return skip(given, 1);
    }

    /**
     * Moves to the first unmarked node that does not compare with the key below the limit; returns
     * false if there is none. Without a key, each node compares as 0.
     */
    boolean skip(@Nullable Buffer key, int limit) {
      prefix = key == null ? 0 : prefixOf(key);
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
        } else if (isBelow(current, key, limit)) {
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

    private boolean isBelow(long node, @Nullable Buffer key, int limit) {
      return (key == null ? 0 : compare(node, key)) < limit;
    }

    private int compare(long node, Buffer key) {
      int order = Long.compareUnsigned(prefixAt(node), prefix);
      if (order != 0) {
        return order;
      }
      Buffer its = Payloads.read(step, node);
      return Arrays.compareUnsigned(its.array(), 0, its.length(), key.array(), 0, key.length());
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
