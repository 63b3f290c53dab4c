package dev.memento.stress.fuzz;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.error.MementoException;
import dev.memento.internal.log.Anchor;
import dev.memento.stress.fuzz.Damage.Accident;
import dev.memento.stress.harness.Verify;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/**
 * Damages a pool's file, opens it, and uses all that is in it. Whatever the damage, only a {@link
 * MementoException} may be thrown; a {@link Promise} says what else must hold.
 */
final class PoolTargets {
  private enum Promise {
    /** Each answer is right. */
    EXACT,
    /** The same, but that the log may have lost its end. */
    EXACT_BUT_THE_LATEST,
    /** Values may be missing, but none is wrong. */
    NO_WRONG_VALUE,
    /** Checksums tell accidents, and no more. */
    NONE
  }

  static final String FILE = "fuzzed.pool";

  private static final List<Accident> ACCIDENTS = List.of(Accident.values());

  private final Path file;
  private final List<Specimen> specimens;
  private final Specimen logged;
  private final List<Integer> header;
  private final List<Integer> log;
  private final List<LogGroup> groups;
  private final Map<Specimen, List<Integer>> heaps = new HashMap<>();

  PoolTargets(Path folder) throws IOException {
    file = folder.resolve(FILE);
    specimens = Specimen.all(file);
    logged = specimens.get(specimens.size() - 1);
    header = logged.wordsIn(0, (int) Anchor.END);
    log = logged.wordsIn(logged.heapBytes, logged.bytes.length);
    groups = LogGroup.in(logged);
    specimens.forEach(it -> heaps.put(it, it.wordsIn((int) Anchor.END, it.heapBytes)));
  }

  Outcome header(Choices choices) throws IOException {
    Damage damage = new Damage(choices.of(specimens));
    if (choices.below(2) == 0) {
      return use(damage, header, choices.of(ACCIDENTS), choices);
    }
    for (int left = choices.below(3); left >= 0; left--) {
      damage.forgeSealedWord(header, choices);
    }
    return use(damage, Promise.NONE, choices);
  }

  Outcome log(Choices choices) throws IOException {
    Damage damage = new Damage(logged);
    if (choices.below(2) == 0) {
      damage.inflict(choices.of(ACCIDENTS), log, choices);
      return use(damage, Promise.EXACT_BUT_THE_LATEST, choices);
    }
    for (int left = choices.below(3); left >= 0; left--) {
      damage.forge(choices.of(groups), choices);
    }
    return use(damage, Promise.NONE, choices);
  }

  Outcome heap(Choices choices) throws IOException {
    Damage damage = new Damage(choices.of(specimens));
    List<Integer> words = Objects.requireNonNull(heaps.get(damage.specimen));
    return use(damage, words, choices.of(ACCIDENTS), choices);
  }

  private Outcome use(Damage damage, List<Integer> words, Accident accident, Choices choices)
      throws IOException {
    damage.inflict(accident, words, choices);
    Promise promise =
        switch (accident) {
          case FLIPPED_BIT, CUT_OFF -> Promise.EXACT;
          case MISPLACED_WORD -> Promise.NONE;
          default -> Promise.NO_WRONG_VALUE;
        };
    return use(damage, promise, choices);
  }

  private Outcome use(Damage damage, Promise promise, Choices choices) throws IOException {
    Durability durability =
        switch (choices.below(16)) {
          case 1, 9 -> Durability.BUFFERED;
          case 2 -> Durability.POWER_SAFE;
          default -> Durability.PROCESS_SAFE;
        };
    byte[] bytes = damage.bytes();
    Files.write(file, bytes);
    TreeSet<Outcome> outcomes = new TreeSet<>();
    try (Pool pool = Specimen.open(file, durability)) {
      Specimen.read(pool)
          .forEach((part, reading) -> outcomes.add(judge(damage, promise, part, reading)));
    } catch (MementoException refusal) {
      // A log is applied before the heap is looked at.
      if (outcomes.isEmpty() && damage.specimen != logged) {
        Verify.that(Arrays.equals(Files.readAllBytes(file), bytes), "Opening changed " + damage);
      }
      outcomes.add(Outcome.REFUSED);
    } catch (RuntimeException | Error failure) {
      throw new AssertionError("With " + damage + ": " + failure, failure);
    }
    return outcomes.last();
  }

  private static Outcome judge(Damage damage, Promise promise, String part, Reading reading) {
    Reading sound = Objects.requireNonNull(damage.specimen.sound.get(part));
    if (reading.isStartOf(sound) && (reading.refused || sound.isStartOf(reading))) {
      return reading.refused ? Outcome.REFUSED : Outcome.READ;
    }
    boolean allowed =
        switch (promise) {
          case EXACT -> false;
          case EXACT_BUT_THE_LATEST -> part.equals(Contents.LATEST) && reading.isStartOf(sound);
          case NO_WRONG_VALUE -> sound.values.containsAll(reading.values);
          case NONE -> true;
        };
    Verify.that(allowed, part + " gave " + reading.all + ", not " + sound.all);
    return Outcome.UNNOTICED;
  }
}
