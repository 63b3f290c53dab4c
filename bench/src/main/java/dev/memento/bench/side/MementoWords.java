package dev.memento.bench.side;

import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.StepBody;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.stream.IntStream;

/** Words for the bare detectable CAS, on emulated persistent memory. Each has a cache line. */
public final class MementoWords implements Store {
  private static final int CELLS_A_WORD = 8;
  private static final int WORDS_A_BLOCK = 1 << 17;

  private final Pool pool;
  private final int words;
  private final Structure[] blocks;
  private final WordHand[] hands;

  @SuppressWarnings("memento") // The fields are an operation's input, and stay as they are in it.
  private final class WordHand extends Hand {
    int word;
    final StepBody<Boolean, RuntimeException> loop = this::increment;
    final Worker.Run<RuntimeException> operation =
        m -> m.at("cas").step(blocks[word / WORDS_A_BLOCK], "increment", loop);

    WordHand(int thread) {
      super(pool, thread);
    }

    private boolean increment(Step step) {
      long block = blocks[word / WORDS_A_BLOCK].root();
      int cell = word % WORDS_A_BLOCK * CELLS_A_WORD;
      step.argument(word);
      boolean taken = step.isRecorded();
      while (!taken) {
        long old = step.read(block, cell);
        taken = step.commit(block, cell, old, old + 1, old, Word.NULL);
      }
      return true;
    }
  }

  /** Opens as many words as the room has entries. They start as 0. */
  public MementoWords(Room room) {
    pool = room.emulatedPmem();
    words = room.entries();
    blocks = new Structure[(words - 1) / WORDS_A_BLOCK + 1];
    for (int block = 0; block < blocks.length; block++) {
      Shape shape = new Shape(wordsIn(block) * CELLS_A_WORD, 0, 0);
      blocks[block] =
          pool.structure("words-" + block, new Kind("words", 1, ""), step -> step.allocate(shape));
    }
    hands = IntStream.range(0, room.threads()).mapToObj(WordHand::new).toArray(WordHand[]::new);
  }

  /** Adds 1 to a word, as one whole operation, which tries until its CAS succeeds. */
  public void increment(int thread, int word) {
    WordHand hand = hands[thread];
    hand.word = word;
    hand.worker.run(hand.worker.nextId(), hand.operation);
  }

  /** Returns the sum of the words. */
  public long sum() {
    return IntStream.range(0, blocks.length).mapToLong(this::sumOf).sum();
  }

  private long sumOf(int block) {
    long root = blocks[block].root();
    int count = wordsIn(block);
    return blocks[block].step(
        step -> {
          long sum = 0;
          for (int word = 0; word < count; word++) {
            sum += step.read(root, word * CELLS_A_WORD);
          }
          return sum;
        });
  }

  private int wordsIn(int block) {
    return Math.min(WORDS_A_BLOCK, words - block * WORDS_A_BLOCK);
  }

  @Override
  public void close() {
    pool.close();
  }
}
