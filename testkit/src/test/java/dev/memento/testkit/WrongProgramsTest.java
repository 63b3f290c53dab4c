package dev.memento.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Each checker, on a program that is known to be wrong in just its way. */
class WrongProgramsTest {
  private static final CrashKit KIT = CrashKit.create().runs(500);

  @Test
  void anUpdateWithoutAMementoIsRepeated() {
    assertRejects(
        KIT,
        Scenario.of(WrongProgramsTest::counter)
            .worker("a")
            .operation("add", (n, m) -> n.addAndGet(1) > 0)
            .observe(PersistentLong::get),
        "detectability violated");
  }

  @Test
  void aCheckpointThatWritesEndsAsNoCrashFreeRunDoes() {
    assertRejects(
        KIT,
        Scenario.of(WrongProgramsTest::counter)
            .worker("a")
            .operation("add", (n, m) -> m.checkpointLong(() -> n.addAndGet(1)))
            .observe(PersistentLong::get),
        "no run without crashes ends with");
  }

  @Test
  void aReplayWithAnotherResult() {
    assertRejects(
        KIT.faults(),
        Scenario.of(WrongProgramsTest::counter)
            .worker("a")
            .operation("read, then add", (n, m) -> n.get() + n.addAndGet(1, m))
            .observe(PersistentLong::get),
        "returned 1, but its replay returned 2");
  }

  @Test
  void aLostUpdateIsNotLinearizable() {
    Scenario<PersistentLong, AtomicLong> scenario =
        Scenario.of(WrongProgramsTest::counter, AtomicLong::new)
            .observe(PersistentLong::get, AtomicLong::get);
    for (String name : new String[] {"a", "b"}) {
      scenario
          .thread(name)
          .call(
              "increment",
              n -> {
                long next = n.get() + 1;
                n.set(next);
                return next;
              },
              AtomicLong::incrementAndGet);
    }

    assertRejects(KIT.faults(), scenario, "linearizability violated");
  }

  @Test
  void aValueKeptInAHintIsNotDurable() {
    assertRejects(
        KIT.faults(Fault.POWER_CUT),
        Scenario.of(WrongProgramsTest::raw, AtomicLong::new)
            .thread("a")
            .call(
                "set",
                s -> s.step(step -> step.moveHint(s.root(), 0, 0, 1)),
                model -> model.compareAndSet(0, 1))
            .observe(s -> s.step(step -> step.hint(s.root(), 0)), AtomicLong::get),
        "the end state was 1, but after a restart it is 0");
  }

  @Test
  void aSpinLockIsNotLockFree() {
    Scenario<Structure, AtomicLong> scenario =
        Scenario.of(WrongProgramsTest::raw, AtomicLong::new).observe(s -> 0L, AtomicLong::get);
    for (String name : new String[] {"a", "b"}) {
      scenario
          .thread(name)
          .call("lock", s -> s.step(step -> lockAndUnlock(step, s)), model -> true);
    }

    assertThatThrownBy(() -> KIT.faults(Fault.STALL).check(scenario))
        .isInstanceOf(CrashTestFailure.class)
        .hasMessageContaining("progress violated: a thread is still running")
        .satisfies(failure -> assertThat(failure.getMessage().lines().count()).isLessThan(300))
        .hasMessageContaining("** STOPS FOR GOOD")
        .hasMessageFindingMatch("fails in .*\\n +and \\d{6} more\\R");
  }

  @Test
  void aTakeThatNobodyServesNeverEnds() {
    assertRejects(
        KIT,
        Scenario.of(WrongProgramsTest::queue)
            .worker("a")
            .operation("take", PersistentQueue::take)
            .observe(queue -> queue.size()),
        "progress violated: threads wait for ever");
  }

  @Test
  void aTimedPollThatNobodyServesTimesOut() {
    Coverage coverage =
        KIT.runs(20)
            .check(
                Scenario.of(WrongProgramsTest::queue)
                    .worker("a")
                    .operation("poll", (queue, m) -> queue.poll(1, TimeUnit.MILLISECONDS, m))
                    .observe(queue -> queue.size()));

    assertThat(coverage.runs()).isEqualTo(20);
  }

  @Test
  void aBlockThatIsNotRetiredLeaks() {
    assertRejects(KIT.faults(), replacing(0, true), "heap audit violated: leak");
  }

  @Test
  void aBlockThatIsRetiredTwiceIsFreedTwice() {
    assertRejects(KIT.faults(), replacing(2, true), "heap audit violated: double free");
  }

  @Test
  void aBlockThatIsNotGuardedIsUsedAfterFree() {
    // About one run in 200 switches threads at the one point where that shows.
    assertRejects(
        KIT.faults().runs(5000), replacing(1, false), "heap audit violated: use after free");
  }

  @Test
  void aBlockThatIsGuardedAndRetiredOncePasses() {
    assertThat(KIT.check(replacing(1, true)).runs()).isEqualTo(500);
  }

  @Test
  void aCrashedThreadChangesNothingInFinally() {
    AtomicInteger cleanUps = new AtomicInteger();
    Scenario<PersistentLong, Void> scenario =
        Scenario.of(WrongProgramsTest::counter)
            .worker("a")
            .operation(
                "add",
                (n, m) -> {
                  boolean done = false;
                  try {
                    long sum = n.addAndGet(1, m);
                    done = true;
                    return sum;
                  } finally {
                    if (!done) {
                      cleanUps.incrementAndGet();
                      n.set(-1);
                    }
                  }
                })
            .observe(PersistentLong::get);

    KIT.check(scenario);

    assertThat(cleanUps).hasValueGreaterThan(50);
  }

  private static Scenario<Structure, Void> replacing(int retirements, boolean guarded) {
    Scenario<Structure, Void> scenario = Scenario.of(WrongProgramsTest::raw).observe(s -> 0);
    for (String name : new String[] {"a", "b"}) {
      scenario.worker(name);
      for (int i = 0; i < 2; i++) {
        scenario.operation(
            "replace",
            (s, m) -> m.step(s, "replace", step -> replace(step, s.root(), retirements, guarded)));
      }
    }
    return scenario;
  }

  private static boolean replace(Step step, long root, int retirements, boolean guarded) {
    while (!step.isRecorded()) {
      long old = guarded ? step.protect(0, root, 0) : step.read(root, 0);
      long block = step.allocate(new Shape(0, 0, 1));
      step.initializeField(block, 0, old == Word.NULL ? 0 : step.field(old, 0) + 1);
      for (int i = 0; i < retirements && old != Word.NULL; i++) {
        step.retireOnSuccess(old);
      }
      step.commit(root, 0, old, block, 0, Word.NULL);
    }
    return true;
  }

  private static boolean lockAndUnlock(Step step, Structure structure) {
    while (!step.moveHint(structure.root(), 0, 0, 1)) {
      Thread.onSpinWait();
    }
    return step.moveHint(structure.root(), 0, 1, 0);
  }

  private static PersistentLong counter(Pool pool) {
    return PersistentLong.open(pool, "n");
  }

  private static PersistentQueue<Long> queue(Pool pool) {
    return PersistentQueue.open(pool, "q", Codec.LONG);
  }

  private static Structure raw(Pool pool) {
    return pool.structure("raw", new Kind("raw", 1, ""), step -> step.allocate(new Shape(1, 1, 0)));
  }

  private static void assertRejects(CrashKit kit, Scenario<?, ?> scenario, String reason) {
    assertThatThrownBy(() -> kit.check(scenario))
        .isInstanceOf(CrashTestFailure.class)
        .hasMessageContaining(reason);
  }
}
