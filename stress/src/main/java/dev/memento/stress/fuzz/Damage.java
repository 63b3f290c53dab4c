package dev.memento.stress.fuzz;

import dev.memento.internal.heap.Sealed;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.SplittableRandom;

/** A copy of a specimen's bytes, and the ways to harm it. */
final class Damage {
  /** What befalls a word, or the sector that it is in. */
  enum Accident {
    FLIPPED_BIT,
    RANDOM_WORD,
    ZEROED_WORD,
    RANDOM_SECTOR,
    ZEROED_SECTOR,
    CUT_OFF,
    MISPLACED_WORD
  }

  private static final int SECTOR = 512;

  final Specimen specimen;
  private final ByteBuffer file;
  private final StringBuilder story;

  Damage(Specimen specimen) {
    this.specimen = specimen;
    file = ByteBuffer.wrap(specimen.bytes.clone()).order(ByteOrder.LITTLE_ENDIAN);
    story = new StringBuilder("the " + specimen.name + " pool");
  }

  byte[] bytes() {
    byte[] bytes = new byte[file.limit()];
    file.get(0, bytes);
    return bytes;
  }

  /** Lets an accident befall one of some words. Nothing may follow a cut. */
  void inflict(Accident accident, List<Integer> words, Choices choices) {
    int at = choices.of(words);
    int sector = at & -SECTOR;
    long old = file.getLong(at);
    SplittableRandom random = new SplittableRandom(choices.word());
    switch (accident) {
      case FLIPPED_BIT -> file.putLong(at, old ^ (1L << choices.below(Long.SIZE)));
      case RANDOM_WORD -> file.putLong(at, random.nextLong());
      case ZEROED_WORD -> file.putLong(at, 0);
      case RANDOM_SECTOR -> {
        byte[] noise = new byte[SECTOR];
        random.nextBytes(noise);
        file.put(sector, noise);
      }
      case ZEROED_SECTOR -> file.put(sector, new byte[SECTOR]);
      case CUT_OFF -> file.limit(at + 1 + choices.below(Long.BYTES - 1));
      case MISPLACED_WORD -> file.putLong(at, file.getLong(choices.of(words)));
    }
    tell(accident, at, old);
  }

  /** Gives a word of the header another value, with the right checksum. */
  void forgeSealedWord(List<Integer> words, Choices choices) {
    int at = choices.of(words);
    long old = file.getLong(at);
    file.putLong(at, Sealed.word(at, near(old, choices)));
    tell("a forged word", at, old);
  }

  /** Changes a word of a group, and gives that the right checksums. */
  void forge(LogGroup group, Choices choices) {
    int at = group.start() + (choices.below(group.length()) & -Long.BYTES);
    long old = file.getLong(at);
    file.putLong(at, near(old, choices));
    group.seal(file);
    tell("a forged group", at, old);
  }

  @Override
  public String toString() {
    return story.toString();
  }

  private static long near(long old, Choices choices) {
    return switch (choices.below(3)) {
      case 0 -> old + (byte) choices.below(256);
      case 1 -> old ^ (1L << choices.below(Long.SIZE));
      default -> choices.word();
    };
  }

  private void tell(Object what, int at, long old) {
    long now = at + Long.BYTES <= file.limit() ? file.getLong(at) : 0;
    story.append(", %s at %d (%x to %x)".formatted(what, at, old, now));
  }
}
