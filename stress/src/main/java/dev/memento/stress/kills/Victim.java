package dev.memento.stress.kills;

import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.stress.harness.Crew;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.workload.Ledger;
import dev.memento.stress.workload.Plan;
import dev.memento.stress.workload.Receipt;
import dev.memento.stress.workload.Witness;
import dev.memento.stress.workload.Workload;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The program that is killed in a round. It carries on with the workload and closes the pool. */
public final class Victim implements Witness {
  private static final String RESUMED = "resumed ";
  private static final String DURABLE = "durable ";

  private final Voice voice;

  /** The pool, if its operations become durable only after they return. */
  private volatile @Nullable Pool buffered;

  private Victim(Voice voice) {
    this.voice = voice;
  }

  /** Runs with what {@link #arguments} returns. */
  public static void main(String[] args) {
    Plan plan = plan(Long.parseLong(args[2]), Integer.parseInt(args[3]));
    Voice voice = new Voice();
    voice.live(
        Path.of(args[0]),
        Mode.valueOf(args[1]),
        (pool, mode) -> new Victim(voice).work(pool, mode, plan));
  }

  /** Enters one of a victim's lines in a ledger, and returns whether it belongs there. */
  static boolean enter(String line, Ledger ledger) {
    String rest = line.substring(line.indexOf(' ') + 1);
    String[] numbers = rest.split(" ", 2);
    if (line.startsWith(Voice.RECEIPT)) {
      ledger.acknowledged(Receipt.parse(rest));
    } else if (line.startsWith(RESUMED)) {
      ledger.resumed(Integer.parseInt(numbers[0]), Long.parseLong(numbers[1]));
    } else if (line.startsWith(DURABLE)) {
      ledger.durable(Integer.parseInt(numbers[0]), Long.parseLong(numbers[1]));
    } else {
      return false;
    }
    return true;
  }

  static Plan plan(long seed, int quota) {
    return new Plan(seed, Plan.WORKERS, quota, true);
  }

  static List<String> arguments(Path file, Mode mode, Plan plan) {
    return List.of(
        file.toAbsolutePath().toString(),
        mode.name(),
        Long.toString(plan.seed()),
        Integer.toString(plan.quota()));
  }

  @Override
  public void resumed(int actor, long finished) {
    voice.say(RESUMED + actor + " " + finished);
  }

  @Override
  public void acknowledged(Receipt receipt) {
    voice.say(Voice.RECEIPT + receipt.toLine());
    Pool pool = buffered;
    if (pool != null) {
      var unused =
          pool.whenDurable()
              .thenRun(() -> voice.say(DURABLE + receipt.actor() + " " + receipt.id()));
    }
  }

  private void work(Pool pool, Mode mode, Plan plan) throws InterruptedException {
    buffered = mode == Mode.BUFFERED ? pool : null;
    Crew crew = new Crew();
    for (int i = 0; i < plan.actors(); i++) {
      int actor = i;
      crew.start(
          Plan.name(actor),
          () -> {
            try (Worker worker = pool.worker(Plan.name(actor))) {
              new Workload(pool, plan).resume(actor, worker, this);
            }
          });
    }
    crew.await();
  }
}
