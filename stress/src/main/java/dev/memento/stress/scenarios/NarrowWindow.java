package dev.memento.stress.scenarios;

import static dev.memento.testkit.Fault.KILL;
import static dev.memento.testkit.Fault.POWER_CUT;
import static dev.memento.testkit.Fault.THREAD_CRASH;

import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import dev.memento.testkit.Coverage;
import dev.memento.testkit.CrashKit;
import dev.memento.testkit.Scenario;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;

/** Moments in this library's own protocols that random search seldom hits on their own. */
public enum NarrowWindow implements Probe {
  /**
   * A kill leaves a claim that is not durable yet, and the power fails while recovery judges it.
   */
  POWER_CUT_DURING_RECOVERY {
    @Override
    public Coverage check() {
      Scenario<Cells, long[]> scenario = CasScenarios.start().worker("owner");
      CasScenarios.exchange(scenario, 0, 0, 1);
      return CrashKit.create().faults(KILL, POWER_CUT).checkExhaustively(0, 2, scenario);
    }
  },

  /** A dead thread's record is erased, the block it names is reused, and then the power fails. */
  ERASED_RECORD_COMES_BACK {
    @Override
    public boolean isLong() {
      return true;
    }

    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(THREAD_CRASH, POWER_CUT)
          .checkExhaustively(0, 2, NarrowWindow::reuseBeforeResuming);
    }
  },

  /** A thread dies after it has abandoned a request's operation, and before it has said so. */
  ABANDONER_DIES {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(THREAD_CRASH)
          .checkExhaustively(0, 1, ProcedureScenarios::abandonedWithoutAKey);
    }
  },

  /** A scan runs while a reader hands its block from a guard to a pin. */
  SCAN_DURING_HAND_OVER {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .checkExhaustively(
              2,
              0,
              Scenario.of((Pool pool) -> reference(pool, "r"))
                  .setUp(reference -> reference.set("old"))
                  .worker("owner")
                  .operation("get", (reference, m) -> reference.get(m))
                  .worker("writer")
                  .operation("replace", (reference, m) -> reference.compareAndSet("old", "new", m))
                  .observe(PersistentReference::get));
    }
  },

  /** A step's result is its own new block, which another thread unlinks before it is pinned. */
  NEW_RESULT_RETIRED_AT_ONCE {
    @Override
    public Coverage check() {
      Kind kind = new Kind("latest", 1, "");
      Shape root = new Shape(1, 0, 0);
      return CrashKit.create()
          .checkExhaustively(
              1,
              0,
              Scenario.of((Pool pool) -> pool.structure("latest", kind, it -> it.allocate(root)))
                  .worker("a")
                  .operation("publish 1", (s, m) -> m.step(s, "publish", it -> publish(it, s, 1)))
                  .worker("b")
                  .operation("publish 2", (s, m) -> m.step(s, "publish", it -> publish(it, s, 2)))
                  .observe(s -> s.step(it -> it.field(it.protect(0, s.root(), 0), 0))));
    }
  },

  /** A step swings a cell that still holds the claim of the step before it. */
  SWING_OVER_AN_OWN_CLAIM {
    @Override
    public Coverage check() {
      Kind kind = new Kind("cell", 1, "");
      Shape root = new Shape(1, 0, 0);
      return CrashKit.create()
          .checkExhaustively(
              0,
              1,
              Scenario.of((Pool pool) -> pool.structure("cell", kind, it -> it.allocate(root)))
                  .worker("a")
                  .operation("set", (s, m) -> m.step(s, "set", it -> setAndSwing(it, s)))
                  .observe(s -> s.step(it -> it.read(s.root(), 0))));
    }
  },

  /** The owner of a claim unlinks its block, unread, and the power fails before its receipt. */
  CLAIM_IN_AN_UNLINKED_BLOCK {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(POWER_CUT)
          .checkExhaustively(
              1,
              1,
              QueueScenarios.start(QueueAlgorithm.DETECTABLE_CAS, 2)
                  .worker("owner")
                  .operation("poll", (q, m) -> q.poll(m), Queue::poll)
                  .thread("consumer")
                  .call("poll", Queue::poll, Queue::poll));
    }
  },

  /** A waiter's wake-up arrives while it is parked for another reason: the combiner's lock. */
  WAKE_UP_DURING_ANOTHER_WAIT {
    @Override
    public Coverage check() {
      var scenario =
          QueueScenarios.start(QueueAlgorithm.COMBINING, 0)
              .blocking()
              .thread("waiter")
              .call("take", PersistentQueue::take, Queue::remove)
              .thread("passer-by");
      for (int i = 0; i < 6; i++) {
        scenario.call("poll", Queue::poll, Queue::poll);
      }
      scenario.call("offer 1", q -> q.offer(1L), q -> q.offer(1L));
      return CrashKit.create().faults().runs(3000).check(scenario);
    }
  },

  /** A combiner dies with its batch's claim in place, and the pool is closed before it is back. */
  CLOSE_AFTER_A_COMBINERS_DEATH {
    @Override
    public Coverage check() {
      return CrashKit.create().faults(THREAD_CRASH).runs(1000).check(combinedOffers("a"));
    }
  },

  /** A combiner dies just after the CAS that serves others. */
  COMBINER_DIES_AFTER_ITS_CAS {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(THREAD_CRASH)
          .runs(3000)
          .check(combinedOffers("a", "b", "c", "d"));
    }
  },

  /** A combiner writes the first record of another worker, and the power fails. */
  RECORD_WRITTEN_BY_ANOTHER {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .faults(POWER_CUT)
          .runs(3000)
          .check(combinedOffers("a", "b", "c", "d"));
    }
  },

  /** The node that an iterator stopped at is dequeued and freed. */
  ITERATOR_OVERTAKEN {
    @Override
    public Coverage check() {
      return CrashKit.create()
          .checkExhaustively(
              2,
              0,
              QueueScenarios.start(QueueAlgorithm.DURABLE_PREFIX, 3)
                  .thread("iterator")
                  .call("iterate", QueueScenarios::iteratesSanely, model -> true)
                  .thread("consumer")
                  .call("poll", Queue::poll, Queue::poll)
                  .call("poll", Queue::poll, Queue::poll));
    }
  },

  /** A map's segment is thawed while a cell of it that is not frozen yet changes. */
  THAW_BESIDE_AN_UPDATE {
    @Override
    public Coverage check() {
      return CrashKit.create().checkExhaustively(1, 0, MapScenarios.thawBesideAnUpdate(any -> {}));
    }
  },

  /** A map's key is removed and put again while an iterator looks it up. */
  RETURN_UNDER_AN_ITERATOR {
    @Override
    public Coverage check() {
      return CrashKit.create().checkExhaustively(1, 0, MapScenarios.returnUnderAnIterator());
    }
  },

  /** A map's items are replaced and freed while their segment is frozen and split. */
  UPDATES_DURING_SPLITS {
    @Override
    public Coverage check() {
      return CrashKit.create().faults().runs(3000).check(MapScenarios.updatesDuringSplits());
    }
  },

  /** A map's thaws race with splits and copies, under all faults. */
  MAP_IN_A_FULL_POOL {
    @Override
    public Coverage check() {
      return MapScenarios.checkCramped(400, any -> {});
    }
  };

  private static PersistentReference<String> reference(Pool pool, String name) {
    pool.worker("owner").close(); // Created in the set-up, to shorten the runs.
    return PersistentReference.open(pool, name, Codec.STRING);
  }

  /** The second run of the operation plays another thread, at just the moment that matters. */
  @SuppressWarnings("memento") // It interferes with itself on purpose.
  private static Scenario<?, ?> reuseBeforeResuming() {
    record Pair(PersistentReference<String> read, PersistentReference<String> other) {}
    AtomicInteger attempts = new AtomicInteger();
    return Scenario.of((Pool pool) -> new Pair(reference(pool, "r"), reference(pool, "other")))
        .setUp(pair -> pair.read.set("old one")) // As long as "foreign", to share its size class.
        .worker("owner")
        .operation(
            "get",
            (pair, m) -> {
              if (attempts.incrementAndGet() == 2) {
                pair.read.set(null);
                pair.other.set("foreign");
              }
              return "foreign".equals(pair.read.get(m));
            })
        .observe(pair -> "anything");
  }

  private static long publish(Step step, Structure structure, long value) {
    if (step.isRecorded()) {
      return step.field(step.recordedBlock(), 0);
    }
    long block = step.allocate(new Shape(0, 0, 1));
    step.initializeField(block, 0, value);
    while (true) {
      long old = step.protect(0, structure.root(), 0);
      if (old != Word.NULL) {
        step.retireOnSuccess(old);
      }
      if (step.commit(structure.root(), 0, old, block, 0, block)) {
        return value;
      }
    }
  }

  private static boolean setAndSwing(Step step, Structure cell) {
    if (!step.isRecorded() && step.commit(cell.root(), 0, 0, 1, 0, Word.NULL)) {
      step.swing(cell.root(), 0, 1, 1);
    }
    return true;
  }

  private static Scenario<?, ?> combinedOffers(String... workers) {
    var scenario = QueueScenarios.start(QueueAlgorithm.COMBINING, 0).blocking();
    for (String name : workers) {
      long element = name.charAt(0);
      scenario
          .worker(name)
          .operation("offer", (q, m) -> q.offer(element, m), q -> q.offer(element));
    }
    return scenario;
  }
}
