package dev.memento.stress.field;

import dev.memento.Pool;
import dev.memento.error.PoolFullException;
import dev.memento.stress.harness.Jvm;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import dev.memento.transactions.Concurrency;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Fills a small file system, in each mode and through each collection. */
@Command(name = "field disk")
final class FullDisk extends FieldCheck {
  private static final int ITEM = 10_000;

  @Override
  public String run(Trial trial) throws IOException, InterruptedException {
    Path disk = Files.createDirectory(trial.folder().resolve("disk"));
    List<String> args = List.of(disk.toString());
    ProcessBuilder child = Jvm.child(trial.folder(), Children.QUICK_START, FullDisk.class, args);
    return Children.summary(Children.onTmpfs(disk, "size=14m", child), trial);
  }

  /** Takes the folder where the file system is. */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0], "full.pool");
    Path ballast = Path.of(args[0], "ballast");
    Path crumbs = Path.of(args[0], "crumbs");
    List<Mode> modes = Mode.available();
    for (Mode mode : modes) {
      System.out.println("filling, " + mode);
      Files.write(ballast, new byte[7 * MIB]);
      int[] counts;
      try (Pool pool = mode.open(file)) {
        counts = fill(bags(pool), file);
        Files.write(crumbs, new byte[(int) Files.getFileStore(file).getUsableSpace()]);
      }
      try (Pool pool = mode.open(file)) {
        List<Bag> bags = bags(pool);
        drain(bags, counts);
        int[] refilled = fill(bags, file);
        Files.delete(ballast);
        int[] more = fill(bags, file);
        Verify.that(more[0] > refilled[0] + 10, "Adding did not resume", refilled[0], more[0]);
        drain(bags, more);
      }
      Files.delete(crumbs);
      Files.delete(file);
    }
    System.out.println("A full file system lost nothing in " + modes.size() + " modes");
  }

  /** Opens each collection, and a transactional map under each kind of concurrency. */
  static List<Bag> bags(Pool pool) {
    return Stream.concat(
            Bag.all(pool).stream(),
            Stream.of(Concurrency.values()).map(it -> Bag.transactional(pool, it)))
        .toList();
  }

  /** Adds to all in turn until each has refused, and returns how many each should hold. */
  static int[] fill(List<Bag> bags, Path file) {
    int[] counts = bags.stream().mapToInt(Bag::size).toArray();
    for (int turn = 0, refusals = 0; refusals < counts.length; turn++) {
      int i = turn % counts.length;
      try {
        bags.get(i).add(Bag.item(counts[i], ITEM));
        counts[i]++;
        refusals = 0;
      } catch (PoolFullException full) {
        String form = " is full: \\d+ bytes are used and \\d+ more are needed.*";
        String message = String.valueOf(full.getMessage());
        Verify.that(message.matches(Pattern.quote(file.toString()) + form), message);
        refusals++;
      }
    }
    return counts;
  }

  /** Empties them, and fails unless they held what {@link #fill} added, and that was much. */
  static void drain(List<Bag> bags, int[] counts) {
    for (int i = 0; i < counts.length; i++) {
      Verify.that(counts[i] > 10, "Little fitted", bags.get(i), counts[i]);
      bags.get(i).drain(counts[i], ITEM);
    }
  }
}
