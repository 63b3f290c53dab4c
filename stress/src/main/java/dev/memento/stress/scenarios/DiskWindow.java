package dev.memento.stress.scenarios;

import static dev.memento.testkit.Fault.DISK_ERROR;
import static dev.memento.testkit.Fault.KILL;
import static dev.memento.testkit.Fault.POWER_CUT;
import static dev.memento.testkit.Fault.THREAD_CRASH;

import dev.memento.PersistentLong;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.Pure;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.testkit.Coverage;
import dev.memento.testkit.Scenario;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;

/** Ways of going wrong that only a log has, and that the subjects' scenarios seldom reach. */
public enum DiskWindow implements Probe {
  /** Values span groups and groups span the ring's end, while the heap grows over the log. */
  LARGE_VALUES {
    @Override
    public Coverage check() {
      Scenario<PersistentReference<String>, AtomicReference<String>> scenario =
          Scenario.of(
              pool -> PersistentReference.open(pool, "r", Codec.STRING),
              () -> new AtomicReference<>(""));
      scenario.setUp(reference -> reference.set(""));
      for (String name : new String[] {"a", "b"}) {
        scenario.worker(name);
        for (int length = 3000; length < 14_000; length += 5000) {
          String value = name.repeat(length);
          scenario.operation(
              "set " + length,
              (reference, m) -> {
                reference.set(value, m);
                return true;
              },
              model -> model.getAndSet(value) != null);
        }
      }
      scenario.observe(it -> String.valueOf(it.get()).hashCode(), it -> it.toString().hashCode());
      Ground.BUFFERED.kit().runs(200).check(scenario);
      return Ground.DISK.kit().runs(400).check(scenario);
    }
  },

  /** One thread's sync opens the log where another is about to grow the heap. */
  GROWTH_OVER_THE_LOG {
    @Override
    public Coverage check() {
      return Ground.DISK
          .kit()
          .runs(300)
          .check(
              Scenario.of((Pool pool) -> pool, AtomicLong::new)
                  .thread("creator")
                  .call("add", pool -> total(pool).addAndGet(1), AtomicLong::incrementAndGet)
                  .thread("lister")
                  .call("list", pool -> pool.collections().size() <= 1, model -> true)
                  .observe(pool -> total(pool).get(), AtomicLong::get));
    }
  },

  /** Steps are under way while the shadow is dropped. */
  STEPS_DURING_A_TRIM {
    @Override
    public Coverage check() {
      return Ground.DISK.kit().faults().runs(500).check(Subject.COMPOSITION.variant(0));
    }
  },

  /** A step that has waited goes on while the shadow is dropped. */
  WAKE_UP_DURING_A_TRIM {
    @Override
    public Coverage check() {
      var scenario = QueueScenarios.start(QueueAlgorithm.DETECTABLE_CAS, 0).blocking();
      for (String name : new String[] {"a", "b", "c"}) {
        scenario.worker(name).operation("take", PersistentQueue::take, Queue::remove);
      }
      scenario.worker("producer");
      LongStream.range(0, 4)
          .forEach(n -> scenario.operation("offer " + n, (q, m) -> q.offer(n, m), q -> q.offer(n)));
      return Ground.DISK.kit().faults().runs(1000).check(scenario);
    }
  },

  /** A group reaches only the cache, and the power fails while recovery applies it. */
  POWER_CUT_WHILE_REPLAYING {
    @Override
    public boolean isLong() {
      return true;
    }

    @Override
    public Coverage check() {
      return Ground.DISK
          .kit()
          .faults(DISK_ERROR, POWER_CUT)
          .runs(8000)
          .check(Subject.REFERENCE.variant(0));
    }
  },

  /** An effect gets ahead of the log. */
  EFFECT_BEFORE_THE_SYNC {
    @Override
    public Coverage check() {
      return Ground.BUFFERED.kit().runs(200).check(Subject.EFFECT.variant(0));
    }
  },

  /** A size, which takes no step, counts an insert that is not durable yet. */
  SIZE_OF_A_PROVISIONAL_MAP {
    @Override
    public boolean isLong() {
      return true;
    }

    @Override
    public Coverage check() {
      Scenario<?, ?> scenario = besideAPut().call("size", Map::size, Map::size);
      return Ground.DISK.kit().faults(KILL).checkExhaustively(1, 1, scenario);
    }
  },

  /** A function throws what it saw of an insert that is not durable yet. */
  THROW_OF_A_PROVISIONAL_VALUE {
    @Override
    public Coverage check() {
      return cutPower(
          besideAPut().call("throw", DiskWindow::getByThrowing, it -> it.containsKey(1L)));
    }
  },

  /** An operation throws after a step, which must stay taken. */
  THROW_AFTER_A_STEP {
    @Override
    public Coverage check() {
      return cutPower(
          Scenario.of((Pool pool) -> pool, AtomicLong::new)
              .setUp(DiskWindow::total)
              .thread("thrower")
              .call("add and throw", DiskWindow::addAndThrow, AtomicLong::incrementAndGet)
              .observe(pool -> total(pool).get(), AtomicLong::get));
    }
  },

  /** A thread dies before its operation is durable, and its successor is told that it is over. */
  DEATH_BEFORE_THE_SYNC {
    @Override
    public boolean isLong() {
      return true;
    }

    @Override
    public Coverage check() {
      return Ground.DISK.kit().faults(THREAD_CRASH, KILL).checkExhaustively(0, 2, addAndAsk());
    }
  },

  /**
   * A process that flushed lines is killed, and the power fails while the next, with a log, opens.
   */
  LOG_AFTER_A_KILL_WITHOUT_ONE {
    @Override
    public boolean isLong() {
      return true;
    }

    @Override
    public Coverage check() {
      return Ground.DISK.kit().faults(KILL, POWER_CUT).runs(40_000).check(oneAddition());
    }
  };

  /** A worker that stays open when a thread that uses it dies. */
  private record Desk(Worker worker, PersistentLong total) {
    Desk(Pool pool) {
      this(pool.worker("desk"), DiskWindow.total(pool));
    }

    long add() {
      return worker.call(0, m -> total.addAndGet(1, m));
    }
  }

  /** An exception that tells its catcher something about the pool. */
  private static final class Seen extends RuntimeException {
    private static final long serialVersionUID = 1;

    final long value;

    @Pure
    Seen(long value) {
      this.value = value;
    }
  }

  /** A thread runs an operation, and then it or its successor asks whether that is over. */
  static Scenario<?, ?> addAndAsk() {
    return Scenario.of(Desk::new, AtomicLong::new)
        .setUp(desk -> desk.total.set(0))
        .thread("clerk")
        .call("add", Desk::add, AtomicLong::incrementAndGet)
        .call("ask", desk -> desk.worker.nextId(), AtomicLong::get)
        .observe(desk -> desk.total.get(), AtomicLong::get);
  }

  private static Coverage cutPower(Scenario<?, ?> scenario) {
    return Ground.DISK.kit().faults(POWER_CUT).runs(600).check(scenario);
  }

  private static Scenario<PersistentMap<Long, Long>, Map<Long, Long>> besideAPut() {
    return Scenario.<PersistentMap<Long, Long>, Map<Long, Long>>of(
            pool -> PersistentMap.open(pool, "m", Codec.LONG, Codec.LONG), HashMap::new)
        .setUp(Map::clear)
        .observe(Map::size, Map::size)
        .thread("writer")
        .call("put", map -> map.put(1L, 1L), model -> model.put(1L, 1L))
        .thread("reader");
  }

  private static Scenario<?, ?> oneAddition() {
    return Scenario.of(DiskWindow::total, AtomicLong::new)
        .setUp(total -> total.set(0))
        .worker("adder")
        .operation("add", (total, m) -> total.addAndGet(1, m), AtomicLong::incrementAndGet)
        .observe(PersistentLong::get, AtomicLong::get);
  }

  private static PersistentLong total(Pool pool) {
    return PersistentLong.open(pool, "total");
  }

  private static boolean getByThrowing(Map<Long, Long> map) {
    try {
      return map.computeIfPresent(
              1L,
              (key, value) -> {
                throw new Seen(value);
              })
          != null;
    } catch (Seen seen) {
      return seen.value == 1;
    }
  }

  private static long addAndThrow(Pool pool) {
    PersistentLong total = total(pool);
    try (Worker worker = pool.worker("thrower")) {
      return worker.<Long, RuntimeException>call(
          0,
          m -> {
            throw new Seen(total.addAndGet(1, m));
          });
    } catch (Seen seen) {
      return seen.value;
    }
  }
}
