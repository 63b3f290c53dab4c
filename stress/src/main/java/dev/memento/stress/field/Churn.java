package dev.memento.stress.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.memento.Pool;
import dev.memento.stress.harness.Jvm;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/**
 * Passes items through a short queue beside an idle worker, and then larger ones. The {@link
 * Churner} is killed at even intervals, and each time starts again in the next mode.
 */
@Command(name = "field churn")
final class Churn extends FieldCheck {
  /** A new pool and its log. */
  private static final long FIRST_FILE_BYTES = 8L * MIB;

  private static final long SMALL_ITEMS_BYTES = 64 << 10;

  /** The operations with small items. */
  private static final long SMALL = 10_000_000 / Churner.BATCH;

  private static final int KILLS = 20;

  private long acknowledged;
  private long mostUsed;

  @Override
  public String run(Trial trial) throws IOException, InterruptedException {
    Path file = trial.folder().resolve("churn.pool");
    try (Pool pool = Pool.open(file)) {
      new Churner(pool).idle(pool.worker("idle"));
    }
    List<Mode> modes = Mode.available();
    SplittableRandom random = new SplittableRandom(trial.seed());
    long total = SMALL + Churner.LATER_SIZES.size() * (1 + SMALL / 2_500);
    for (int kill = 1; kill <= KILLS; kill++) {
      long aim = kill < KILLS ? SMALL * kill / (KILLS - 1) : total;
      Mode mode = modes.get(kill % modes.size());
      killAt(aim, Math.min(total, aim + SMALL / KILLS / 2), mode, file, trial, random);
    }
    try (Pool pool = Pool.open(file)) {
      Churner churner = new Churner(pool);
      churner.idle(pool.worker("idle"));
      churner.checkAfter(total);
    }
    Verify.that(mostUsed <= SMALL_ITEMS_BYTES, "The used bytes rose", mostUsed);
    Verify.that(Files.size(file) <= FIRST_FILE_BYTES, "The file grew", Files.size(file));
    return "%,d small items in at most %,d used bytes, then %,d of other sizes; %d kills; the file stayed at %,d"
        .formatted(
            SMALL * Churner.BATCH,
            mostUsed,
            (total - SMALL) * Churner.BATCH,
            KILLS,
            Files.size(file));
  }

  private void killAt(
      long aim, long end, Mode mode, Path file, Trial trial, SplittableRandom random)
      throws IOException, InterruptedException {
    List<String> args = Stream.of(file, mode, SMALL, end).map(String::valueOf).toList();
    Process child =
        Jvm.child(trial.folder(), List.of("-XX:+UseSerialGC"), Churner.class, args).start();
    try (BufferedReader output = child.inputReader(UTF_8)) {
      do {
        hear(output);
        trial.report("%,d items, %s".formatted(acknowledged * Churner.BATCH, mode));
      } while (acknowledged < aim);
      LockSupport.parkNanos(random.nextLong(2_000_000));
    } finally {
      child.destroyForcibly().waitFor();
    }
  }

  private void hear(BufferedReader output) throws IOException {
    String line = output.readLine();
    while (line != null && (line.isEmpty() || line.matches("(WARNING|Picked up).*"))) {
      line = output.readLine();
    }
    if (line == null || !line.matches("\\d+ \\d+")) {
      throw new AssertionError(
          "The child failed: " + line + '\n' + output.lines().collect(Collectors.joining("\n")));
    }
    String[] numbers = line.split(" ", 2);
    long next = Long.parseLong(numbers[0]);
    Verify.that(next >= acknowledged, "Operations were lost", next, acknowledged);
    acknowledged = next;
    if (next < SMALL) {
      mostUsed = Math.max(mostUsed, Long.parseLong(numbers[1]));
    }
  }
}
