package dev.memento.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.error.ReplayDivergedException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests that a crash or a failure has left unfinished. */
class ResumingTest extends Fixture {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneCallFinishesEverythingAndReportsTheResults(boolean killed) throws IOException {
    strand("a", 1);
    strand(null, 10);
    move.call("finished", 1000L);
    strand("c", 100);
    restart(killed);

    assertThat(procedures.resume(Runnable::run))
        .extracting(Request::procedure, Request::key, Request::argument, Request::result)
        .containsExactly(
            tuple("move", Optional.of("a"), 1L, 1001L),
            tuple("move", Optional.empty(), 10L, 1011L),
            tuple("move", Optional.of("c"), 100L, 1111L));
    assertThat(procedures.resume()).isEmpty();
    assertThat(move.call("a", 1L)).isEqualTo(1001);
    assertMoved(1111, 1111);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneBadRequestOfThreeHoldsUpNoOtherAndIsTriedOnlyOnce(boolean abandons) throws IOException {
    strand("a", 1);
    strand("bad", 10);
    strand("c", 100);
    AtomicInteger attempts = new AtomicInteger();
    halfway =
        cents -> {
          if (cents == 10) {
            attempts.incrementAndGet();
            throw new StackOverflowError();
          }
        };
    restart(true);

    List<Request> resumed = procedures.resume();
    Request bad = resumed.get(1);
    assertThat(resumed).extracting(Request::isFinished).containsExactly(true, false, true);
    assertThat(bad.failure()).containsInstanceOf(StackOverflowError.class);
    assertThat(bad)
        .hasToString("Request \"bad\" to \"move\" is unfinished: java.lang.StackOverflowError");
    assertThatIllegalStateException().isThrownBy(bad::result);
    assertThat(move.call("new", 1000L)).isEqualTo(1101);
    assertThat(procedures.unfinished()).containsExactly(bad);
    assertThat(attempts).hasValue(1);

    halfway = NOTHING;
    if (abandons) {
      assertThat(bad.abandon()).isTrue();
    } else {
      assertThat(bad.retry()).isEqualTo(1111L);
    }
    assertThat(bad.failure()).isEmpty();
    restart(true);
    assertThat(procedures.unfinished()).isEmpty();
    assertMoved(1111, abandons ? 1101 : 1111);
  }

  @Test
  void requestsThatWaitForEachOtherAreResumedTogether() {
    var queue = PersistentQueue.open(pool, "queue", Codec.LONG);
    var pass =
        procedures.define(
            "pass",
            Codec.LONG,
            Codec.LONG,
            (number, m) -> {
              halfway.run(number);
              return number == 0 ? queue.take(m) : queue.offer(number, m) ? 0L : -1L;
            });
    halfway = FAIL;
    failureOf(() -> pass.call(0L));
    failureOf(() -> pass.call(7L));
    halfway = NOTHING;

    assertThat(procedures.resume()).extracting(Request::result).containsExactly(7L, 0L);
  }

  @Test
  void aFailureNamesItsRequestAndKeepsItsCause() {
    halfway = FAIL;
    assertThatThrownBy(() -> move.call("a", 5L))
        .isInstanceOf(RequestFailedException.class)
        .hasMessage("Request \"a\" to \"move\" is unfinished: java.io.IOException: no line")
        .hasCauseInstanceOf(IOException.class);
    Request request = procedures.unfinished().get(0);

    assertThat(failureOf(request::retry)).isEqualTo(request);
    assertMoved(5, 0);
  }

  @Test
  void anAbandonedRequestIsReportedUnderItsKey() throws IOException {
    Request request = strand("a", 5);
    assertThat(request.abandon()).isTrue();
    assertThat(request.abandon()).isTrue();
    assertThatThrownBy(request::retry).isInstanceOf(RequestAbandonedException.class);
    restart(true);

    assertThatThrownBy(() -> move.call("a", 5L))
        .isInstanceOf(RequestAbandonedException.class)
        .hasMessageContaining("Request \"a\" to \"move\" was abandoned");
    assertMoved(5, 0);
  }

  @Test
  void aViewOfAnEndedRequestLeavesTheNextOneOfItsWorkerAlone() {
    Request first = strand("a", 1);
    move.call("a", 1L);
    Request second = strand("b", 10);

    assertThat(first.abandon()).isFalse();
    assertThat(first.retry()).isEqualTo(1L);
    assertThat(second.retry()).isEqualTo(11L);
  }

  @Test
  void aRequestWhoseProcedureIsGoneIsListedAndWaitsForItOrIsAbandoned() throws IOException {
    Procedure.Body<Long, Long> body =
        (cents, m) -> {
          halfway.run(cents);
          return cents;
        };
    var gone = procedures.define("gone", Codec.LONG, Codec.LONG, body);
    halfway = FAIL;
    failureOf(() -> gone.call("a", 1L));
    failureOf(() -> gone.call("b", 2L));
    strand("c", 3);
    restart(true);

    List<Request> resumed = procedures.resume();
    assertThat(resumed).extracting(Request::isFinished).containsExactly(false, false, true);
    assertThat(resumed.get(0).failure().orElseThrow())
        .hasMessage("\"gone\" is not defined in \"bank\"");
    assertThat(resumed.get(0).abandon()).isTrue();

    var back = procedures.define("gone", Codec.LONG, Codec.LONG, body);
    assertThatThrownBy(() -> back.call("a", 1L)).isInstanceOf(RequestAbandonedException.class);
    assertThat(resumed.get(1).retry()).isEqualTo(2L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a step is dropped", "a step is changed"})
  void codeThatHasDivergedWritesNothingAndTheOldCodeStillFinishes(String change) {
    strand("a", 5);
    pool.close();
    pool = settings.apply(Pool.builder(file)).open();
    var counter = PersistentLong.open(pool, "taken");
    Procedures changed = Procedures.open(pool, "bank");
    changed.define(
        "move",
        Codec.LONG,
        Codec.LONG,
        (cents, m) -> change.endsWith("dropped") ? -1 : counter.addAndGet(-cents, m.at("take")));

    assertThat(changed.resume().get(0).failure()).containsInstanceOf(ReplayDivergedException.class);
    pool.close();
    open(file);
    assertThat(move.call("a", 5L)).isEqualTo(5);
    assertMoved(5, 5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCodecThatThrowsRefusesAnArgumentAndLeavesAResultToBeRetried(boolean inEncode) {
    boolean[] broken = {true};
    Codec<Long> faulty =
        new Codec<>() {
          @Override
          public byte[] encode(Long value) {
            return check(inEncode, Codec.LONG.encode(value));
          }

          @Override
          public Long decode(byte[] bytes) {
            return check(!inEncode, Codec.LONG.decode(bytes));
          }

          private <T> T check(boolean faultIsHere, T result) {
            if (faultIsHere && broken[0]) {
              throw new ArithmeticException();
            }
            return result;
          }
        };
    var in = procedures.define("in", faulty, Codec.LONG, taken::addAndGet);
    var out = procedures.define("out", Codec.LONG, faulty, given::addAndGet);

    assertThatThrownBy(() -> in.call("a", 5L)).isInstanceOf(ArithmeticException.class);
    Request request = failureOf(() -> out.call("a", 5L));
    assertThat(procedures.unfinished()).containsExactly(request);
    broken[0] = false;
    assertThat(in.call("a", 6L)).isEqualTo(6);
    assertThat(out.call("a", 5L)).isEqualTo(5);
    assertMoved(6, 5);
  }
}
