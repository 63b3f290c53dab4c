package dev.memento.transactions;

import dev.memento.internal.heap.Checksum;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The log of a commit that changes only a few small numbers in arrays. It lies in one of the root's
 * two slots, by the parity of the commit's number, and counts as soon as it is whole.
 *
 * <pre>
 * slot   | the {@link Mark} of the commit before | seal | the same seal | parity | entry ... |
 * seal   | a checksum of the commit's number and entries: 60 | the number of entries: 3 |, or null
 * parity | the exclusive or of the entries' words |
 * entry  | the array's place in the {@link Directory}: 31 | an index: 31 |, then the new word
 * </pre>
 *
 * <p>It holds no link, so the collector need not know whether it is whole, and a compaction leaves
 * its checksum true.
 *
 * <p>A damaged log looks like a torn one, but some of its words may have reached their cells. So
 * any one word can be done without: there are two seals, and the parity restores a word of an
 * entry. If that makes a torn log whole, a commit counts that was in flight.
 */
final class InlineLog {
  static final int MAX_ENTRIES = 6;

  private static final int LINE = 8;
  private static final int SEAL = 1;
  private static final int SPARE_SEAL = 2;
  private static final int PARITY = 3;
  private static final int ENTRIES = 4;
  private static final int SLOT = ENTRIES + 2 * MAX_ENTRIES;

  /** After the root's header, so that a slot begins a cache line. */
  private static final int FIRST_SLOT = LINE - 1;

  /** The cell after the slots. */
  static final int END = FIRST_SLOT + 2 * SLOT;

  private static final int INDEX_BITS = 31;
  private static final int COUNT = 7;

  private InlineLog() {}

  /** Returns the first cell of a commit's slot. */
  static int markCell(int number) {
    return FIRST_SLOT + number % 2 * SLOT;
  }

  /** Leaves a commit's mark, and empties the slot that this is in. */
  static void begin(Step step, long root, Mark last) {
    int slot = markCell(Mark.after(last.number()));
    step.overwrite(root, slot, last.word());
    step.overwrite(root, slot + SEAL, Word.NULL);
    step.overwrite(root, slot + SPARE_SEAL, Word.NULL);
  }

  /** Fills a commit's slot with the new words of elements, by array and index. */
  static void write(Step step, long root, int number, LongIndex elements) {
    int slot = markCell(number);
    long sum = 0;
    long parity = 0;
    for (int i = 0; i != 2 * elements.size(); i++) {
      long word =
          i % 2 == 0
              ? elements.first(i / 2) << INDEX_BITS | elements.second(i / 2)
              : elements.value(i / 2);
      step.overwrite(root, slot + ENTRIES + i, word);
      sum += Checksum.share(i, word);
      parity ^= word;
    }
    long seal = seal(number, sum, elements.size());
    step.overwrite(root, slot + SEAL, seal);
    step.overwrite(root, slot + SPARE_SEAL, seal);
    step.overwrite(root, slot + PARITY, parity);
  }

  /** Has the step's next commit or swap make the mark and the seals in a slot durable. */
  static void persistBeforeCommit(Step step, long root, int number) {
    step.persistBeforeCommit(root, markCell(number));
    step.persistBeforeCommit(root, markCell(number) + SPARE_SEAL);
  }

  /** Makes a slot durable up to so many entries, wherever its lines begin. */
  static void persist(Step step, long root, int number, int entries) {
    int last = markCell(number) + PARITY + 2 * entries;
    for (int cell = markCell(number); cell < last; cell += LINE) {
      step.persistBeforeCommit(root, cell);
    }
    step.persist(root, last);
  }

  /** Returns whether a commit's log is in its slot, and whole. */
  static boolean isWhole(Step step, long root, int number) {
    return words(step, root, number).length > 0;
  }

  /**
   * Reports the entries of a commit's log, if that is whole.
   *
   * @param data the set's cells as the commit before has left them
   */
  static void read(Step step, long root, int number, Cells data, Change change) {
    long[] words = words(step, root, number);
    long[] arrays = words.length == 0 ? words : Directory.data(step, data, root);
    for (int i = 0; i < words.length; i += 2) {
      long array = words[i] >>> INDEX_BITS;
      int index = (int) words[i] & Integer.MAX_VALUE;
      if (array >= arrays.length) {
        throw step.damaged("the last commit has changed an array that is not there");
      }
      long part = data.read(arrays[(int) array], index / TxLongArray.PART);
      change.accept(part, index % TxLongArray.PART, words[i + 1]);
    }
  }

  /** Returns the words of a whole log's entries, or none. */
  private static long[] words(Step step, long root, int number) {
    int slot = markCell(number);
    for (int cell = SEAL; cell <= SPARE_SEAL; cell++) {
      long seal = step.read(root, slot + cell);
      long[] words = new long[2 * Math.min((int) seal & COUNT, MAX_ENTRIES)];
      Arrays.setAll(words, i -> step.read(root, slot + ENTRIES + i));
      long error = LongStream.of(words).reduce(step.read(root, slot + PARITY), (a, b) -> a ^ b);
      if (words.length > 0 && isSealed(words, number, seal)) {
        return words;
      }
      for (int i = 0; i < words.length; i++) {
        words[i] ^= error;
        if (isSealed(words, number, seal)) {
          return words;
        }
        words[i] ^= error;
      }
    }
    return new long[0];
  }

  private static boolean isSealed(long[] words, int number, long seal) {
    long sum = IntStream.range(0, words.length).mapToLong(i -> Checksum.share(i, words[i])).sum();
    return seal == seal(number, sum, words.length / 2);
  }

  private static long seal(int number, long sum, int entries) {
    return ((Checksum.add(sum, number) >> 1) & ~COUNT) | entries; // A scalar.
  }
}
