package dev.memento.testkit.search;

import static dev.memento.testkit.simulation.Storage.PERSISTENT_MEMORY;

import dev.memento.testkit.memory.SimulatedMemory;
import dev.memento.testkit.schedule.Carriers;
import dev.memento.testkit.schedule.Plan;
import dev.memento.testkit.schedule.Strategy;
import dev.memento.testkit.schedule.Violation;
import dev.memento.testkit.schedule.Violation.Checker;
import dev.memento.testkit.simulation.MappingSpace;
import dev.memento.testkit.simulation.Result;
import dev.memento.testkit.simulation.Script;
import dev.memento.testkit.simulation.Simulation;
import dev.memento.testkit.simulation.Storage;
import java.util.function.Supplier;

/** Runs one scenario again and again from the same start, and judges each run. */
public final class Laboratory implements AutoCloseable {
  private final Supplier<? extends Script<?, ?>> scripts;
  private final Storage storage;
  private final Carriers carriers = new Carriers();
  private final MappingSpace mappings = new MappingSpace();
  private final SimulatedMemory start = new SimulatedMemory();
  private final boolean specified;
  private final CrashFreeOutcomes crashFree;

  /** Sets the scenario up; {@code scripts} gives a fresh script for each run. */
  public Laboratory(Supplier<? extends Script<?, ?>> scripts, Storage storage) {
    this.scripts = scripts;
    this.storage = storage;
    Script<?, ?> script = scripts.get();
    specified = script.model() != null;
    new Simulation<>(
            script, PERSISTENT_MEMORY, start, carriers, mappings, Plan.QUIET, Plan.QUIET, false)
        .setUp();
    start.sync();
    crashFree =
        new CrashFreeOutcomes(
            (plan, strategy) -> simulate(PERSISTENT_MEMORY, plan, strategy, false));
  }

  /** Runs with the events that {@code strategy} decides, and the rest of {@code plan}. */
  public Result run(Plan plan, Strategy strategy) {
    return judge(simulate(storage, plan, strategy, false));
  }

  /** Runs a plan and keeps its story. */
  public Result trace(Plan plan) {
    return judge(simulate(storage, plan, plan, true));
  }

  /** Returns how many runs each stage of shrinking may take. One on a disk costs several. */
  int shrinkingRuns() {
    return storage == PERSISTENT_MEMORY ? 1500 : 300;
  }

  @Override
  public void close() {
    carriers.close();
  }

  private Result simulate(Storage on, Plan plan, Strategy strategy, boolean traced) {
    return new Simulation<>(
            scripts.get(), on, start.copy(), carriers, mappings, plan, strategy, traced)
        .run();
  }

  /** A scenario without a specification is held to its own runs without crashes. */
  private Result judge(Result result) {
    if (specified || result.violation() != null || crashFree.contains(result.outcome())) {
      return result;
    }
    String reason =
        "no run without crashes ends with\n  " + result.outcome() + "\n" + crashFree.describe();
    return new Result(
        result.plan(),
        result.outcome(),
        new Violation(Checker.DETECTABILITY, reason, null),
        result.trace());
  }
}
