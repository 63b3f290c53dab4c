package dev.memento.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.codec.Codec;
import dev.memento.error.SchemaMismatchException;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls and their keys, from one thread. */
class KeysTest extends Fixture {
  record Before(String name, long cents) {}

  record After(long cents, String name, String note) {}

  record Retyped(String name, String cents) {}

  @Test
  void eachCallWithoutAKeyIsANewRequest() {
    assertThat(move.call(5L)).isEqualTo(5);
    assertThat(move.call(5L)).isEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRepeatReturnsTheFirstResultAndHasNoEffect(boolean killed) throws IOException {
    assertThat(move.call("a", 5L)).isEqualTo(5);
    assertThat(move.call("b", 5L)).isEqualTo(10);
    assertThat(move.call("a", 5L)).isEqualTo(5);
    restart(killed);

    assertThat(procedures.unfinished()).isEmpty();
    assertThat(move.call("a", 5L)).isEqualTo(5);
    assertMoved(10, 10);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRepeatCarriesOnAnUnfinishedRequestWithoutAnyResuming(boolean restarts) throws IOException {
    strand("a", 5);
    if (restarts) {
      restart(true);
    }

    assertThat(move.call("a", 5L)).isEqualTo(5);
    assertThat(procedures.resume()).isEmpty();
    assertMoved(5, 5);
  }

  @Test
  void aKeyWithAnotherArgumentIsRefusedInEachState() throws IOException {
    move.call("finished", 1L);
    strand("unfinished", 10);
    strand("abandoned", 100).abandon();
    restart(true);

    for (String key : new String[] {"finished", "unfinished", "abandoned"}) {
      assertThatThrownBy(() -> move.call(key, 7L))
          .isInstanceOf(KeyReusedException.class)
          .hasMessageContainingAll('"' + key + '"', "\"move\"", "another argument");
    }
    assertMoved(111, 1);
    assertThat(procedures.unfinished()).singleElement().matches(it -> it.failure().isEmpty());
  }

  @Test
  void eachProcedureHasItsOwnKeys() {
    var left = procedures.define("a", Codec.LONG, Codec.STRING, (number, m) -> "left");
    var right = procedures.define("ab", Codec.LONG, Codec.STRING, (number, m) -> "right");

    assertThat(left.call("bc", 1L)).isEqualTo("left");
    assertThat(right.call("bc", 2L)).isEqualTo("right");
    assertThat(right.call("c", 3L)).isEqualTo("right");
  }

  @Test
  void bufferedModeKeepsOrLosesAKeyTogetherWithItsEffects() throws IOException {
    settings = it -> it.durability(Durability.BUFFERED).syncInterval(Duration.ofDays(1));
    startOver();
    move.call("synced", 5L);
    pool.sync();
    assertThat(move.call("lost", 7L)).isEqualTo(12);
    assertThat(move.call("lost", 7L)).isEqualTo(12);
    restart(true);

    assertMoved(5, 5);
    assertThat(move.call("synced", 5L)).isEqualTo(5);
    assertThat(move.call("lost", 7L)).isEqualTo(12);
    assertMoved(12, 12);
  }

  @Test
  void nullAndEmptyResultsAndOddKeysComeBackExactly() {
    Procedure<byte[], byte[]> echo =
        procedures.define(
            "echo",
            Codec.BYTES,
            Codec.BYTES,
            (bytes, m) -> given.addAndGet(1, m) == 1 ? null : bytes);

    for (int round = 0; round < 2; round++) {
      assertThat(echo.call("\0", new byte[0])).isNull();
      assertThat(echo.call("\ud800", new byte[0])).isEmpty();
      assertThat(echo.call("\ud801".repeat(1024), new byte[3 << 20])).hasSize(3 << 20);
    }
    assertThat(given.get()).isEqualTo(3);
  }

  @Test
  void neitherTheCallerNorTheBodyCanChangeAStoredArgument() {
    var spoil =
        procedures.define(
            "spoil",
            Codec.BYTES,
            Codec.INT,
            (bytes, m) -> {
              int first = bytes[0]++;
              halfway.run(0);
              return first;
            });
    byte[] mine = {1};
    halfway = FAIL;
    Request request = failureOf(() -> spoil.call("a", mine));
    halfway = NOTHING;
    mine[0] = 9;

    assertThat(request.retry()).isEqualTo(1);
    assertThat(spoil.call("a", new byte[] {1})).isEqualTo(1);
  }

  @Test
  void argumentsAndResultsEvolveAsRecordsInACollectionDo() throws IOException {
    Codec<Before> before = Codec.record(Before.class);
    var old =
        procedures.define(
            "echo",
            before,
            before,
            (value, m) -> {
              halfway.run(given.addAndGet(1, m));
              return value;
            });
    old.call("finished", new Before("ann", 1));
    halfway = FAIL;
    failureOf(() -> old.call("unfinished", new Before("bob", 2)));
    restart(true);

    Codec<Retyped> retyped = Codec.record(Retyped.class);
    assertThatThrownBy(() -> procedures.define("echo", retyped, before, (value, m) -> null))
        .isInstanceOf(SchemaMismatchException.class)
        .hasMessageContainingAll("bank/echo/argument", "cents");
    assertThatThrownBy(() -> procedures.define("echo", before, Codec.LONG, (value, m) -> 0L))
        .isInstanceOf(SchemaMismatchException.class)
        .hasMessageContaining("bank/echo/result");

    Codec<After> after = Codec.record(After.class);
    var echo =
        procedures.define(
            "echo", after, after, (value, m) -> given.addAndGet(1, m) > 0 ? value : null);
    After ann = new After(1, "ann", null);
    assertThat(echo.call("finished", ann)).isEqualTo(ann);
    assertThatThrownBy(() -> echo.call("finished", new After(1, "ann", "urgent")))
        .isInstanceOf(KeyReusedException.class);
    assertThat(procedures.resume().get(0).result()).isEqualTo(new After(2, "bob", null));
    assertThat(given.get()).isEqualTo(2);
  }

  @Test
  void badInputIsRefusedAtOnce() {
    assertThatNullPointerException().isThrownBy(() -> move.call(null, 1L)).withMessage("key");
    assertThatNullPointerException().isThrownBy(() -> move.call("a", null)).withMessage("argument");
    assertThatIllegalArgumentException().isThrownBy(() -> move.call("", 1L));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> move.call("k".repeat(1025), 1L))
        .withMessage("A key has 1 to 1024 characters, not 1025");
    assertThatIllegalArgumentException().isThrownBy(() -> Procedures.open(pool, "other", 0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Procedures.open(pool, "other", Duration.ZERO));
    assertThatIllegalStateException()
        .isThrownBy(() -> procedures.define("move", Codec.LONG, Codec.LONG, (cents, m) -> cents))
        .withMessageContaining("defined already");
    assertThatIllegalStateException()
        .isThrownBy(() -> Procedures.open(pool, "bank"))
        .withMessageContaining("open already");
    assertThatThrownBy(() -> Procedures.open(pool, "taken"))
        .isInstanceOf(SchemaMismatchException.class);

    assertThat(pool.collections()).doesNotContainKey("other");
    assertThat(move.call("a", 1L)).isEqualTo(1);
  }

  @Test
  void aSetThatIsDroppedAndOpenedAgainStartsEmpty() throws IOException {
    move.call("a", 1L);
    strand("b", 10);
    pool.drop("bank");
    assertThatIllegalStateException().isThrownBy(() -> move.call("a", 1L));
    openProcedures();

    assertThat(move.call("a", 100L)).isEqualTo(101);
    restart(true);
    assertThat(procedures.unfinished()).isEmpty();
  }
}
