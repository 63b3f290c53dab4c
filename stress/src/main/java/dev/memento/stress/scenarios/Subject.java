package dev.memento.stress.scenarios;

import static dev.memento.collections.QueueAlgorithm.COMBINING;
import static dev.memento.collections.QueueAlgorithm.DETECTABLE_CAS;
import static dev.memento.collections.QueueAlgorithm.DURABLE_PREFIX;
import static dev.memento.collections.QueueAlgorithm.LINK_AND_PERSIST;

import dev.memento.testkit.Scenario;
import dev.memento.transactions.Concurrency;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;

/** A part of the library, and the family of scenarios that tests it. */
public enum Subject {
  CHECKPOINT(ReplayScenarios::checkpoints),
  EFFECT(ReplayScenarios::effects),
  CAS(CasScenarios::random),
  ALLOCATOR(AllocatorScenarios::random),
  NAMES(CompositeScenarios::names),
  DROP(CompositeScenarios::drop),
  LONG(VariableScenarios::longs),
  REFERENCE(VariableScenarios::references),
  QUEUE_DETECTABLE_CAS(random -> QueueScenarios.random(DETECTABLE_CAS, random)),
  QUEUE_LINK_AND_PERSIST(random -> QueueScenarios.random(LINK_AND_PERSIST, random)),
  QUEUE_DURABLE_PREFIX(random -> QueueScenarios.random(DURABLE_PREFIX, random)),
  QUEUE_COMBINING(random -> QueueScenarios.random(COMBINING, random)),
  QUEUE_HOLES(QueueScenarios::holes),
  QUEUE_TAKE(QueueScenarios::blocking),
  STACK(StackScenarios::random),
  SORTED_SET(SetScenarios::random),
  STACK_SET_QUEUE(StackScenarios::pairing),
  BASELINE_QUEUE(BaselineScenarios::random),
  MAP(MapScenarios::random),
  TINY_MAP(MapScenarios::tiny),
  CRAMPED_MAP(random -> MapScenarios.cramped(random, any -> {})),
  QUEUE_AND_MAP(MapScenarios::shop),
  COMPOSITION(CompositeScenarios::bank),
  PROCEDURES(ProcedureScenarios::random),
  TML(random -> TransactionScenarios.random(Concurrency.TML, random)),
  NOREC(random -> TransactionScenarios.random(Concurrency.NOREC, random)),
  LOCKS(random -> TransactionScenarios.random(Concurrency.LOCKS, random));

  @SuppressWarnings("ImmutableEnumChecker") // A method reference, without state.
  private final Function<SplittableRandom, Scenario<?, ?>> generator;

  Subject(Function<SplittableRandom, Scenario<?, ?>> generator) {
    this.generator = generator;
  }

  /** Returns one member of the family: the same for the same number, built anew for each run. */
  public Supplier<Scenario<?, ?>> variant(long number) {
    return () -> generator.apply(new SplittableRandom(number));
  }

  /**
   * Returns false for the baseline on a disk: it bypasses the pool, so nothing waits for the log.
   */
  public boolean runsOn(Ground ground) {
    return this != BASELINE_QUEUE || ground == Ground.PMEM;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
