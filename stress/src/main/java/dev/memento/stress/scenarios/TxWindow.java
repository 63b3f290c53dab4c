package dev.memento.stress.scenarios;

import static dev.memento.stress.scenarios.TxProgram.read;
import static dev.memento.stress.scenarios.TxProgram.write;

import dev.memento.stress.scenarios.Cast.Move;
import dev.memento.stress.scenarios.TxProgram.Instruction;
import dev.memento.stress.scenarios.TxProgram.Verb;
import dev.memento.testkit.Coverage;
import dev.memento.testkit.CrashKit;
import dev.memento.testkit.Fault;
import dev.memento.testkit.Scenario;
import dev.memento.transactions.Concurrency;
import java.util.List;

/** Interleavings of transactions that the random scenarios seldom reach. */
enum TxWindow implements Probe {
  /** Between two attempts of a reader, the block of its value is reused for a longer one. */
  BLOCK_REUSED_BETWEEN_ATTEMPTS {
    @Override
    public Coverage check() {
      Scenario<TxStore, TxModel> scenario = writer(Concurrency.LOCKS);
      call(scenario.thread("reader"), read(Place.VARIABLE), read(Place.element(0)));
      return CrashKit.create().faults().runs(600).check(scenario);
    }
  },

  /** A reader's guard has moved on, and the link that it read comes back with another value. */
  LINK_COMES_BACK {
    @Override
    public Coverage check() {
      Scenario<TxStore, TxModel> scenario = writer(Concurrency.NOREC);
      call(
          scenario.thread("reader"),
          read(Place.VARIABLE),
          read(Place.element(1)),
          read(Place.element(0)));
      return CrashKit.create().faults().checkExhaustively(1, 0, scenario);
    }
  },

  /** A power cut tears a log in the root, and the next commit writes the words that it lacked. */
  TORN_LOG_MADE_WHOLE {
    @Override
    public Coverage check() {
      Place element = Place.element(0);
      TxProgram dropTheLinkedLog = TxProgram.of(new Instruction(Verb.RUN_OUT, 0));
      Scenario<TxStore, TxModel> scenario =
          TransactionScenarios.start(Concurrency.TML, List.of(element), dropTheLinkedLog);
      call(scenario.thread("writer"), write(element, 1));
      call(scenario, read(element));
      call(scenario, write(element, 2));
      return CrashKit.create().faults(Fault.POWER_CUT).checkExhaustively(0, 2, scenario);
    }
  };

  /** The variable's first block is freed, then retired, then reused. */
  private static Scenario<TxStore, TxModel> writer(Concurrency concurrency) {
    Place element = Place.element(0);
    Scenario<TxStore, TxModel> scenario =
        TransactionScenarios.start(
            concurrency,
            List.of(Place.VARIABLE, element, Place.element(1)),
            TxProgram.of(write(Place.VARIABLE, 3), write(Place.element(1), TxProgram.BOXED)));
    call(scenario.thread("writer"), write(element, 1), write(Place.VARIABLE, 0));
    call(scenario, write(element, 2), write(Place.VARIABLE, 0)); // Only a linked log retires.
    call(scenario, write(Place.VARIABLE, 2), write(element, 3));
    return scenario;
  }

  private static void call(Scenario<TxStore, TxModel> scenario, Instruction... body) {
    Move<TxStore, TxModel> move = TransactionScenarios.move(TxProgram.of(body));
    scenario.call(move.name(), move.plain(), move.specification());
  }
}
