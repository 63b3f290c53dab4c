package dev.memento.stress.kills;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.memento.Pool;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Soundness;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import dev.memento.stress.workload.Market;
import dev.memento.transactions.Concurrency;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.LongStream;

/**
 * One pool that grows old under kills: each JVM carries on with the same {@link Market}, in any
 * mode.
 *
 * <p>After each life the file must be {@linkplain Soundness sound} and within its bounds, and a
 * copy must have balanced books. It is a copy so that the next victim meets the crash itself.
 * Recovery collects what a life has leaked, so some lives close the pool, which keeps a leak for
 * all to see.
 */
final class Soak {
  /** The market's contents take about 1 MiB, however long it has run. */
  private static final long MAX_USED = 4 << 20;

  /** The heap, which grows by doubling, and a log as long. */
  private static final long MAX_FILE = 64 << 20;

  /** How long a life may work. Short ones give many kills, and long ones much reuse of memory. */
  private static final List<Duration> SPANS =
      LongStream.of(200, 200, 1000, 1000, 3000, 3000, 10_000).mapToObj(Duration::ofMillis).toList();

  private static final Duration UNTIL_KILLED = Duration.ofMinutes(1);
  private static final Duration RECOVERY = Duration.ofMillis(40);

  private final Trial trial;
  private final List<Mode> modes;
  private final SplittableRandom random;
  private final Path file;

  /** How many operations of each actor must survive. */
  private final AtomicLongArray acknowledged = new AtomicLongArray(Market.ACTORS);

  private final Map<Stage, Integer> ends = new EnumMap<>(Stage.class);
  private int lives;
  private long operations;
  private int resumed;
  private long mostUsed;
  private long longestFile;

  Soak(Trial trial, List<Mode> modes, SplittableRandom random) {
    this.trial = trial;
    this.modes = modes;
    this.random = random;
    file = trial.folder().resolve("soak.pool");
    try (Pool pool = Mode.PROCESS_SAFE.open(file)) {
      new Market(pool, Concurrency.NOREC).stock();
    }
  }

  /** Runs one life, and more until this time or the trial's is up. */
  void runFor(Duration time) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + time.toNanos();
    do {
      live();
      check();
    } while (trial.hasTime() && System.nanoTime() - deadline < 0);
  }

  @Override
  public String toString() {
    return "soak of %d lives, ended %s, %,d operations, %d resumed, at most %,d bytes used in a file of %,d"
        .formatted(lives, ends, operations, resumed, mostUsed, longestFile);
  }

  private void live() throws IOException, InterruptedException {
    boolean first = lives < modes.size(); // So that a small budget kills work in each mode.
    Mode mode = first ? modes.get(lives) : pick(modes);
    Stage aim = first ? Stage.WORKING : aim();
    Duration span = first ? SPANS.get(0) : pick(SPANS);
    Duration work = aim == Stage.WORKING ? UNTIL_KILLED : upTo(span);
    trial.report("%s, aiming at %s; so far a %s".formatted(mode, aim, this));
    List<String> arguments =
        SoakVictim.arguments(file, mode, pick(List.of(Concurrency.values())), work);
    Life life = new Life(trial.folder(), SoakVictim.class, arguments, this::hear);
    life.await(aim);
    if (aim == Stage.WORKING) {
      life.await(Stage.CLOSING, () -> life.receipts() > 0);
      NANOSECONDS.sleep(upTo(span).toNanos());
    } else if (aim != Stage.CLOSED) {
      NANOSECONDS.sleep(upTo(aim == Stage.OPENING ? RECOVERY : RECOVERY.dividedBy(8)).toNanos());
    }
    ends.merge(life.kill(), 1, Integer::sum);
    lives++;
  }

  private Stage aim() {
    return switch (random.nextInt(8)) {
      case 0 -> Stage.OPENING;
      case 1 -> Stage.CLOSING;
      case 2 -> Stage.CLOSED;
      default -> Stage.WORKING;
    };
  }

  private boolean hear(String line) {
    if (!line.startsWith(Voice.RECEIPT)) {
      return false;
    }
    String[] words = line.split(" ", 3);
    acknowledged.accumulateAndGet(
        Integer.parseInt(words[1]), Long.parseLong(words[2]) + 1, Math::max);
    trial.beat();
    return true;
  }

  private void check() throws IOException {
    Soundness.check(file);
    longestFile = Math.max(longestFile, Files.size(file));
    Verify.that(longestFile <= MAX_FILE, "The file keeps growing", longestFile);
    Path copy = Files.copy(file, file.resolveSibling("soak-copy.pool"), REPLACE_EXISTING);
    try (Pool pool = Mode.PROCESS_SAFE.open(copy)) {
      mostUsed = Math.max(mostUsed, pool.stats().usedBytes());
      Verify.that(mostUsed <= MAX_USED, "The used bytes keep growing", mostUsed);
      resumed += pool.stats().unfinishedOperations().size();
      Market market = new Market(pool, Concurrency.NOREC);
      for (int actor = 0; actor < Market.ACTORS; actor++) {
        long finished = market.finished(actor);
        Verify.that(
            finished >= acknowledged.get(actor),
            "An actor lost acknowledged work",
            actor,
            finished,
            acknowledged);
      }
      operations = market.settle();
    }
  }

  private Duration upTo(Duration most) {
    return Duration.ofNanos(random.nextLong(most.toNanos()));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
