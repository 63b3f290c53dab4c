package dev.memento.stress.field;

import dev.memento.PersistentLong;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;

/** Brings pools with default sizes the largest values, a file past 4 GiB and very many names. */
@Command(name = "field sizes")
final class Sizes extends FieldCheck {
  private static final int LARGE = 64 * MIB;
  private static final int LARGEST = (1 << 30) - 1;
  private static final int BALLAST = 64;
  private static final int NAMES = 100_000;

  @Override
  public String run(Trial trial) throws IOException {
    Path file = trial.folder().resolve("sizes.pool");
    pastFourGib(file, trial);
    long length = Files.size(file);
    Files.delete(file);
    tooLarge(file, trial);
    largestValue(file, trial);
    Files.delete(file);
    manyNames(file, trial);
    return "64 MiB values in each collection and mode, in a file of %,d; a value of %,d; %,d workers and variables"
        .formatted(length, LARGEST, NAMES);
  }

  /** The ballast takes the first 4 GiB, so each mode then works on addresses above them. */
  private static void pastFourGib(Path file, Trial trial) {
    try (Pool pool = Mode.PROCESS_SAFE.open(file)) {
      for (int number = 0; number < BALLAST; number++) {
        ballast(pool).put(Bag.item(number, LARGE));
        trial.report("growing, at %,d bytes".formatted(pool.stats().fileBytes()));
      }
    }
    byte[] large = Bag.item(0, LARGE);
    for (Mode mode : Mode.available()) {
      try (Pool pool = mode.open(file);
          Worker worker = pool.worker("w")) {
        for (Bag bag : Bag.all(pool)) {
          trial.report("64 MiB into the " + bag + ", " + mode);
          worker.run(worker.nextId(), m -> bag.add(large, m));
        }
      }
      try (Pool pool = mode.open(file)) {
        for (Bag bag : Bag.all(pool)) {
          trial.report("64 MiB out of the " + bag + ", " + mode);
          bag.drain(1, LARGE);
        }
      }
    }
    try (Pool pool = Pool.open(file)) {
      int number = 0;
      for (byte[] item : ballast(pool)) {
        trial.report("reading the ballast");
        Verify.that(Arrays.equals(item, Bag.item(number++, LARGE)), "The ballast has changed");
      }
      Verify.equal("The ballast's size", number, BALLAST);
    }
  }

  private static void tooLarge(Path file, Trial trial) {
    byte[] huge = new byte[LARGEST + 1];
    try (Pool pool = Pool.open(file);
        Worker worker = pool.worker("w")) {
      var reference = PersistentReference.open(pool, "reference", Codec.BYTES);
      var keyed = PersistentMap.open(pool, "keyed", Codec.BYTES, Codec.LONG);
      List<Runnable> calls = new ArrayList<>();
      Bag.all(pool).forEach(bag -> calls.add(() -> bag.add(huge)));
      calls.add(() -> keyed.put(huge, 1L));
      calls.add(() -> worker.run(0, m -> reference.set(huge, m)));
      calls.add(() -> worker.run(0, m -> m.checkpoint(Codec.BYTES, () -> huge)));
      long length = pool.stats().fileBytes();
      for (Runnable call : calls) {
        trial.report("refusing 1 GiB");
        try {
          call.run();
          throw new AssertionError("A value of 1 GiB was accepted");
        } catch (IllegalArgumentException refusal) {
          Verify.that(refusal.toString().contains("under 1 GiB"), "No limit is named", refusal);
        }
      }
      Verify.equal("The file's length", pool.stats().fileBytes(), length);
      worker.run(0, m -> m.checkpointLong(() -> 0)); // Would diverge from any record.
    }
  }

  private static void largestValue(Path file, Trial trial) {
    byte[] largest = Bag.item(7, LARGEST);
    trial.report("writing the largest value");
    try (Pool pool = Pool.open(file)) {
      PersistentReference.open(pool, "largest", Codec.BYTES).set(largest);
      trial.beat();
    }
    trial.report("reading the largest value");
    try (Pool pool = Pool.open(file)) {
      byte[] read = PersistentReference.open(pool, "largest", Codec.BYTES).get();
      Verify.that(Arrays.equals(read, largest), "The largest value has changed");
    }
  }

  /** The second round replays the first. */
  private static void manyNames(Path file, Trial trial) {
    for (int round = 0; round < 2; round++) {
      try (Pool pool = Mode.BUFFERED.open(file)) {
        for (int i = 0; i < NAMES; i++) {
          PersistentLong counter = PersistentLong.open(pool, "counter " + i);
          try (Worker worker = pool.worker("worker " + i)) {
            worker.run(0, m -> counter.addAndGet(1, m));
          }
          Verify.equal("A counter", counter.get(), 1L);
          trial.report("naming");
        }
      }
    }
  }

  private static PersistentQueue<byte[]> ballast(Pool pool) {
    return PersistentQueue.open(pool, "ballast", Codec.BYTES);
  }
}
