package dev.memento.stress.kills;

import dev.memento.stress.harness.Check;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import dev.memento.stress.workload.Audit;
import dev.memento.stress.workload.Ledger;
import dev.memento.stress.workload.Plan;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/**
 * Rounds of the workload, each on a new pool, in each mode in turn. A round's JVM is killed and
 * started again until it has been aimed at in each {@link Moment}; the last one is left to finish.
 * Between the rounds, most of the time goes to a {@link Soak}.
 */
@Command(
    name = "kills",
    description =
        "Kills real JVMs with SIGKILL, in each durability mode, as they use every collection.")
public final class KillsCheck extends Check {
  /** How many times as long as a round the soak goes on after it. */
  private static final int SOAK_SHARE = 3;

  private final Map<Mode, Killer> killers = new EnumMap<>(Mode.class);
  private final List<Moment> hits = new ArrayList<>();
  private long operations;

  @Override
  protected int share() {
    return 4;
  }

  @Override
  public String run(Trial trial) throws Exception {
    List<Mode> modes = Mode.available();
    Audit audit = new Audit(trial.folder());
    SplittableRandom random = new SplittableRandom(trial.seed());
    Path file = trial.folder().resolve("kills.pool");
    Soak soak = new Soak(trial, modes, random.split());
    int rounds = 0;
    for (; rounds < modes.size() || trial.hasTime(); rounds++) {
      long began = System.nanoTime();
      Mode mode = modes.get(rounds % modes.size());
      Plan plan = Victim.plan(random.nextLong(), mode.waitsForDisk() ? 100 : 2000);
      // The first round in each mode is the shortest, so that a small budget reaches them all.
      List<Moment> aims = aims(rounds < modes.size() ? 0 : 4, random);
      round(trial, "round " + (rounds + 1), file, mode, plan, aims, random.split());
      audit.checkAndDelete(file, plan);
      operations += plan.operations();
      Duration took = Duration.ofNanos(System.nanoTime() - began);
      soak.runFor(rounds + 1 < modes.size() ? Duration.ZERO : took.multipliedBy(SOAK_SHARE));
    }
    return "%d rounds in %d modes, %,d operations, %s; %s"
        .formatted(rounds, modes.size(), operations, figures(), soak);
  }

  private static List<Moment> aims(int extra, SplittableRandom random) {
    List<Moment> aims = new ArrayList<>(List.of(Moment.values()));
    for (int i = 0; i < extra; i++) {
      Moment aim = random.nextInt(3) == 0 ? Moment.RECOVERY : Moment.WORK;
      aims.add(random.nextInt(1, aims.size()), aim);
    }
    return aims;
  }

  private void round(
      Trial trial,
      String title,
      Path file,
      Mode mode,
      Plan plan,
      List<Moment> aims,
      SplittableRandom random)
      throws IOException, InterruptedException {
    Ledger ledger = new Ledger(plan, trial::beat);
    if (mode == Mode.BUFFERED) {
      ledger.allowRollback();
    }
    Killer killer = killers.computeIfAbsent(mode, absent -> new Killer());
    int hitsBefore = hits.size();
    Moment opening = Moment.CREATION;
    for (Moment aim : aims) {
      trial.report("%s, %s, aiming at %s; so far %s".formatted(title, mode, aim, figures()));
      Life life = start(trial, file, mode, plan, ledger);
      Optional<Moment> hit =
          killer.kill(life, aim, opening, file.toFile(), plan.operations() / 6, random);
      hit.ifPresent(hits::add);
      if (!hit.equals(Optional.of(Moment.CREATION))) {
        opening = Moment.RECOVERY;
      }
    }
    trial.report("%s, %s, finishing; so far %s".formatted(title, mode, figures()));
    Life last = start(trial, file, mode, plan, ledger);
    last.await(Stage.CLOSED);
    Verify.equal("The last JVM's stage", last.kill(), Stage.CLOSED);
    ledger.check();
    Verify.that(hits.size() > hitsBefore, "Each kill of the round came too late");
  }

  private static Life start(Trial trial, Path file, Mode mode, Plan plan, Ledger ledger)
      throws IOException {
    return new Life(
        trial.folder(),
        Victim.class,
        Victim.arguments(file, mode, plan),
        line -> Victim.enter(line, ledger));
  }

  private String figures() {
    return Stream.of(Moment.values())
        .map(moment -> moment + " " + Collections.frequency(hits, moment))
        .collect(Collectors.joining(", ", hits.size() + " kills (", ")"));
  }
}
