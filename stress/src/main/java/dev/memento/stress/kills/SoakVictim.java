package dev.memento.stress.kills;

import dev.memento.Pool;
import dev.memento.stress.harness.Crew;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.workload.Market;
import dev.memento.transactions.Concurrency;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;

/**
 * The program that is killed in a {@link Soak}. It trades in the {@link Market} for a given time,
 * and gives a receipt for each operation once that is durable.
 */
public final class SoakVictim {
  private SoakVictim() {}

  /** Runs with what {@link #arguments} returns. */
  public static void main(String[] args) {
    Concurrency concurrency = Concurrency.valueOf(args[2]);
    Duration time = Duration.parse(args[3]);
    Voice voice = new Voice();
    voice.live(
        Path.of(args[0]),
        Mode.valueOf(args[1]),
        (pool, mode) -> {
          Market market = new Market(pool, concurrency);
          long deadline = System.nanoTime() + time.toNanos();
          BooleanSupplier goOn = () -> System.nanoTime() - deadline < 0;
          Crew crew = new Crew();
          for (int i = 0; i < Market.ACTORS; i++) {
            int actor = i;
            crew.start(
                "actor-" + actor,
                () -> market.act(actor, goOn, receipts(voice, pool, mode, actor)));
          }
          crew.await();
        });
  }

  static List<String> arguments(Path file, Mode mode, Concurrency concurrency, Duration time) {
    return List.of(
        file.toAbsolutePath().toString(), mode.name(), concurrency.name(), time.toString());
  }

  private static LongConsumer receipts(Voice voice, Pool pool, Mode mode, int actor) {
    LongConsumer now = id -> voice.say(Voice.RECEIPT + actor + " " + id);
    if (mode != Mode.BUFFERED) {
      return now;
    }
    return id -> {
      var unused = pool.whenDurable().thenRun(() -> now.accept(id));
    };
  }
}
