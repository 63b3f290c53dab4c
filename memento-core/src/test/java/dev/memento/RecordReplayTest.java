package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.codec.Codec;
import dev.memento.error.ReplayDivergedException;
import dev.memento.error.SchemaMismatchException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An operation that is resumed after the class of its records has changed. */
class RecordReplayTest extends PoolFixture {
  record Order(String customer, long cents) {}

  record Moved(long cents, String customer) {}

  record Wider(String customer, long cents, String note) {}

  record Narrower(long cents) {}

  record Retyped(String customer, double cents) {}

  record Unrelated(int x) {}

  private static final Codec<Order> ORDER = Codec.record(Order.class);
  private static final Order ANN = new Order("ann", 5);

  @ParameterizedTest
  @EnumSource
  void checkpointsCarriesAndEffectsAreReadByName(Restart how) {
    runAndDie(0, m -> record(ORDER, ANN, m));
    restart(how);
    assertThat(replay(Moved.class)).containsOnly(new Moved(5, "ann"));
    assertThat(replay(Wider.class)).containsOnly(new Wider("ann", 5, null));
    assertThat(replay(Narrower.class)).containsOnly(new Narrower(5));
    assertThat(replay(Order.class)).containsOnly(ANN);
  }

  @Test
  void aRetypedComponentIsRefusedEvenIfItHadItsDefaultAndTheOldCodeCanFinish() {
    Order free = new Order("ann", 0);
    runAndDie(0, m -> record(ORDER, free, m));
    restart(Restart.KILL);
    assertThatThrownBy(() -> replay(Retyped.class))
        .isInstanceOf(SchemaMismatchException.class)
        .hasMessageContainingAll("checkpoint", "look", "cents was stored as long", "now double");
    assertThatThrownBy(() -> replay(Unrelated.class))
        .isInstanceOf(SchemaMismatchException.class)
        .hasMessageContaining("no component in common");
    assertThat(worker().hasUnfinished()).isTrue();
    assertThat(replay(Order.class)).containsOnly(free);
  }

  @Test
  void aRecordIsNeverReadByAnotherCodecOrTheReverse() {
    worker().run(0, m -> record(ORDER, ANN, m));
    for (Codec<?> other : List.of(Codec.BYTES, naming(ORDER.schema()))) {
      assertThatThrownBy(() -> worker().run(0, m -> record(other, null, m)))
          .isInstanceOf(ReplayDivergedException.class);
    }
    worker().run(1, m -> record(naming("Aa"), ANN, m));
    for (Codec<?> other : List.of(ORDER, naming("BB"))) { // The two texts have one hashCode.
      assertThatThrownBy(() -> worker().run(1, m -> record(other, null, m)))
          .isInstanceOf(ReplayDivergedException.class);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anArgumentIsTheSameAfterAMoveOrWithAnAddedDefault(Restart how) {
    runAndDie(0, m -> reference(Order.class).set(ANN, m));
    restart(how);
    reference(Order.class).set(null);
    for (Worker.Run<RuntimeException> other :
        List.<Worker.Run<RuntimeException>>of(
            m -> reference(Wider.class).set(new Wider("ann", 5, "new"), m),
            m -> reference(Narrower.class).set(new Narrower(5), m))) {
      assertThatThrownBy(() -> worker().run(0, other)).isInstanceOf(ReplayDivergedException.class);
    }
    worker().run(0, m -> reference(Wider.class).set(new Wider("ann", 5, null), m));
    worker().run(0, m -> reference(Moved.class).set(new Moved(5, "ann"), m));
    assertThat(reference(Order.class).get()).isNull();
  }

  @Test
  void aRecordedReadOfAReplacedValueIsReadByName() {
    reference(Order.class).set(ANN);
    runAndDie(0, m -> reference(Order.class).get(m));
    restart(Restart.KILL);
    PersistentReference<Wider> wider = reference(Wider.class);
    wider.set(null);
    churn();
    Wider replayed = worker().call(0, wider::get);
    assertThat(replayed).isEqualTo(new Wider("ann", 5, null));
  }

  private <T extends Record> PersistentReference<T> reference(Class<T> type) {
    return PersistentReference.open(pool, "order", Codec.record(type));
  }

  private <T extends Record> List<T> replay(Class<T> type) {
    return worker().call(0, m -> record(Codec.record(type), null, m));
  }

  private static <T> List<T> record(Codec<T> codec, T value, Memento m) {
    List<T> results = new ArrayList<>();
    results.add(m.at("look").checkpoint(codec, () -> value));
    results.add(m.at("state").carry(codec, value));
    results.add(m.at("send").effect(codec, () -> value));
    return results;
  }

  private static Codec<Order> naming(String schema) {
    return new Codec<>() {
      @Override
      public byte[] encode(Order value) {
        return ORDER.encode(value);
      }

      @Override
      public Order decode(byte[] bytes) {
        return ORDER.decode(bytes);
      }

      @Override
      public String schema() {
        return schema;
      }
    };
  }
}
