package dev.memento.transactions;

import dev.memento.codec.Codec;
import dev.memento.error.SchemaMismatchException;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/**
 * The names of a set's data: a list that hangs from its root and is changed by transactions.
 *
 * <pre>
 * entry  | next | the data's own root | what it is, a line break, and its name |
 * </pre>
 */
final class Directory {
  /** In place of a link after the last entry. It is not null, so that a wiped link shows. */
  static final long END = 0xD12E2D;

  static final Shape ENTRY = new Shape(2, 0, 0);
  static final int NEXT = 0;
  static final int DATA = 1;

  private static final String BROKEN_LINK = "a link among the names of its data is overwritten";

  private Directory() {}

  /** Returns the root of the data of that name, or null if there is none. */
  static long find(Tx tx, long root, String name, String what) {
    long first = tx.readFixed(root, Log.DIRECTORY);
    Set<Long> passed = new HashSet<>();
    for (long entry = first; entry != END; entry = tx.readFixed(entry, NEXT)) {
      String[] text = tx.payload(entry).decode(Codec.STRING, 0).split("\n", 2);
      if (text.length != 2 || !passed.add(entry)) {
        throw tx.damaged(BROKEN_LINK);
      } else if (text[1].equals(name) && text[0].equals(what)) {
        return tx.readFixed(entry, DATA);
      } else if (text[1].equals(name)) {
        throw new SchemaMismatchException(
            "\"%s\" was created as %s, not as %s".formatted(name, text[0], what));
      }
    }
    return Word.NULL;
  }

  /** Like {@link #find}, but {@code create} makes it if there is none. */
  static long open(Tx tx, long root, String name, String what, ToLongFunction<Tx> create) {
    long found = find(tx, root, name, what);
    if (found != Word.NULL) {
      return found;
    }
    long first = tx.readFixed(root, Log.DIRECTORY);
    long data = create.applyAsLong(tx);
    Buffer text = tx.step.buffer(Tx.GIVEN);
    text.append(Codec.STRING, what + '\n' + name);
    long entry = tx.allocate(ENTRY, text);
    tx.write(entry, NEXT, first);
    tx.write(entry, DATA, data);
    tx.writeFixed(root, Log.DIRECTORY, entry);
    return data;
  }

  /** Returns the roots of all data, the oldest first. None ever leaves its place there. */
  static long[] data(Step step, Cells cells, long root) {
    Deque<Long> roots = new ArrayDeque<>();
    Set<Long> passed = new HashSet<>();
    for (long entry = cells.read(root, Log.DIRECTORY);
        entry != END;
        entry = cells.read(entry, NEXT)) {
      if (!passed.add(entry)) {
        throw step.damaged(BROKEN_LINK);
      }
      roots.addFirst(cells.read(entry, DATA));
    }
    return roots.stream().mapToLong(Long::longValue).toArray();
  }

  /** Returns the place of one such root. */
  static int placeOf(Tx tx, long root, long data) {
    long[] all = data(tx.step, tx::readFixed, root);
    return (int) LongStream.of(all).takeWhile(other -> other != data).count();
  }
}
