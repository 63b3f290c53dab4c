package dev.memento.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.error.MementoException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls that meet, wait, nest, and are cut short from outside. */
class ThreadsTest extends Fixture {
  private final CountDownLatch gate = new CountDownLatch(1);

  @Test
  void aRepeatWaitsForTheFirstAndSharesItsResult() throws Exception {
    halfway = cents -> gate.await();
    var first = Caller.blocked(() -> move.call("a", 5L));
    var repeat = Caller.blocked(() -> move.call("a", 5L));
    var other = Caller.blocked(() -> move.call("a", 6L));
    assertThat(procedures.resume()).as("a running request needs no resuming").isEmpty();
    gate.countDown();

    assertThat(List.of(first.get(), repeat.get())).containsOnly(5L);
    assertThat(other.thrown()).isInstanceOf(KeyReusedException.class);
    assertMoved(5, 5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRepeatTakesOverFromAThreadThatThrowsOrDies(boolean dies) throws Exception {
    halfway =
        cents -> {
          gate.await();
          halfway = NOTHING;
          if (dies) {
            throw new OutOfMemoryError();
          }
          FAIL.run(cents);
        };
    var first = Caller.blocked(() -> move.call("a", 5L));
    var repeat = Caller.blocked(() -> move.call("a", 5L));
    gate.countDown();

    assertThat(first.thrown())
        .isInstanceOf(dies ? OutOfMemoryError.class : RequestFailedException.class);
    assertThat(repeat.get()).isEqualTo(5);
    assertMoved(5, 5);
  }

  @Test
  void racingThreadsAgreeOnEachKeyAndNeedOneWorkerEach() throws Exception {
    Callable<List<Long>> client =
        () -> IntStream.range(0, 2000).mapToObj(key -> move.call("k" + key, 1L)).toList();
    var callers = IntStream.range(0, 4).mapToObj(i -> Caller.start(client)).toList();

    for (var caller : callers) {
      assertThat(caller.get()).isEqualTo(LongStream.rangeClosed(1, 2000).boxed().toList());
    }
    assertMoved(2000, 2000);
    assertThat(pool.stats().workers()).isBetween(1, 4);
  }

  @Test
  void threadsThatComeAndGoShareOneWorker() throws Exception {
    for (long i = 1; i <= 200; i++) {
      assertThat(Caller.start(() -> move.call(1L)).get()).isEqualTo(i);
    }
    assertThat(pool.stats().workers()).isEqualTo(1);
  }

  @Test
  void callersPastTheLimitWaitTheirTurnButNestedCallsDoNot() throws Exception {
    CountDownLatch inside = new CountDownLatch(Admission.LIMIT);
    var outer =
        procedures.define(
            "outer",
            Codec.LONG,
            Codec.LONG,
            (cents, m) -> {
              inside.countDown();
              gate.await();
              String key = cents == 1 ? "late" : "stranded";
              return m.effect(Codec.LONG, () -> move.call(key, 1L));
            });
    Request stranded = strand("stranded", 1);
    Request hopeless = strand("hopeless", 0);
    List<Caller<Long>> callers = new ArrayList<>();
    for (int i = 0; i < Admission.LIMIT; i++) {
      long cents = 1L + i % 2;
      callers.add(Caller.start(() -> outer.call(cents)));
    }
    inside.await();
    callers.add(Caller.blocked(() -> move.call("late", 1L)));
    callers.add(Caller.blocked(() -> (Long) stranded.retry()));
    assertThat(hopeless.abandon()).as("abandoning needs no place").isTrue();
    var impatient = Caller.blocked(() -> move.call("impatient", 1000L));
    impatient.thread().interrupt();

    assertThat(impatient.thrown()).hasMessageContaining("interrupted before it began");
    assertThat(pool.stats().workers()).isEqualTo(Admission.LIMIT + 2);
    gate.countDown();
    for (var caller : callers) {
      caller.get();
    }
    assertThat(procedures.unfinished()).isEmpty();
    assertThat(move.call("impatient", 1L)).isEqualTo(3);
  }

  @Test
  void repeatsThatWaitForAnOwnerTakeNoPlace() throws Exception {
    halfway = cents -> (cents == 5 ? gate : new CountDownLatch(0)).await();
    List<Caller<Long>> callers = new ArrayList<>();
    for (int i = 0; i < Admission.LIMIT; i++) {
      callers.add(Caller.blocked(() -> move.call("a", 5L)));
    }
    assertThat(move.call("b", 1L)).isEqualTo(1);
    gate.countDown();
    for (var caller : callers) {
      assertThat(caller.get()).isEqualTo(6);
    }
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void manyVirtualThreadsBlockInRequestsAndForEachOther() throws Exception {
    halfway = cents -> Thread.sleep(5);
    var threads =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    List<Callable<Long>> calls = new ArrayList<>();
    IntStream.range(0, 100_000).forEach(i -> calls.add(() -> move.call("k" + i / 2, 1L)));

    List<Future<Long>> results = threads.invokeAll(calls);
    threads.shutdown();
    for (int i = 0; i < results.size(); i += 2) {
      assertThat(results.get(i).get()).isEqualTo(results.get(i + 1).get());
    }
    assertMoved(50_000, 50_000);
    assertThat(pool.stats().workers()).isLessThanOrEqualTo(Admission.LIMIT);
  }

  @Test
  void anInterruptEndsAWaitIsKeptAndDisturbsNobody() throws Exception {
    halfway = cents -> gate.await();
    var first = Caller.blocked(() -> move.call("a", 5L));
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> move.call("a", 5L))
        .isExactlyInstanceOf(MementoException.class)
        .hasCauseInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();

    gate.countDown();
    assertThat(first.get()).isEqualTo(5);
  }

  @Test
  void anInterruptStopsOnlyABodyThatHeedsIt() {
    Thread.currentThread().interrupt();
    assertThat(move.call("a", 1L)).isEqualTo(1);
    halfway = cents -> gate.await();
    Request request = failureOf(() -> move.call("b", 10L));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(request.failure()).containsInstanceOf(InterruptedException.class);
  }

  @Test
  void resumingCanBeInterruptedAndItsRequestsRunOn() {
    Request request = strand("a", 5);
    halfway = cents -> gate.await();
    Thread.currentThread().interrupt();
    assertThatThrownBy(procedures::resume).hasCauseInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();

    gate.countDown();
    assertThat(request.retry()).isEqualTo(5L);
    assertMoved(5, 5);
  }

  @Test
  void closingEndsRunningAndWaitingCallsAndTheRequestResumes() {
    halfway = cents -> gate.await();
    var first = Caller.blocked(() -> move.call("a", 5L));
    var repeat = Caller.blocked(() -> move.call("a", 5L));
    pool.close();
    assertThat(repeat.thrown()).isInstanceOf(IllegalStateException.class);
    gate.countDown();
    assertThat(first.thrown()).isInstanceOf(IllegalStateException.class);
    assertThatIllegalStateException().isThrownBy(() -> move.call("b", 1L));
    assertThatIllegalStateException().isThrownBy(() -> move.call(1L));
    assertThatIllegalStateException().isThrownBy(procedures::resume);

    open(file);
    assertThat(procedures.resume()).extracting(Request::result).containsExactly(5L);
    assertMoved(5, 5);
  }

  @Test
  void aKeyMakesACallFromAnEffectExactlyOnce() throws Exception {
    try (Worker worker = pool.worker("outer")) {
      Worker.Call<Long, Exception> body =
          m ->
              m.effect(
                  Codec.LONG,
                  () -> {
                    long sum = move.call("a", 5L);
                    if (gate.getCount() > 0) {
                      FAIL.run(sum);
                    }
                    return sum;
                  });
      assertThatThrownBy(() -> worker.call(0, body)).hasMessage("no line");
      gate.countDown();
      assertThat(worker.call(0, body)).isEqualTo(5);
    }
    assertMoved(5, 5);
  }

  @Test
  void aRequestThatCallsItselfFailsInsteadOfHanging() {
    halfway = cents -> move.call("a", cents);

    assertThat(failureOf(() -> move.call("a", 5L)).failure().orElseThrow())
        .hasMessageContaining("would wait for the call that it is made from");
    halfway = NOTHING;
    assertThat(move.call("a", 5L)).isEqualTo(5);
  }
}
