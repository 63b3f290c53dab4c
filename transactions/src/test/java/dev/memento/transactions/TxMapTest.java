package dev.memento.transactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.error.PoolFullException;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class TxMapTest extends Fixture {
  /** The tree grows to four levels and shrinks to nothing, and half of its keys share a prefix. */
  @Test
  void itActsAsATreeMapDoesAndFreesAllItTook() {
    TxMap<String, Long> map = transactions.map("map", Codec.STRING, Codec.LONG);
    NavigableMap<String, Long> model = new TreeMap<>();
    SplittableRandom random = new SplittableRandom(1);
    open();
    long empty = pool.stats().usedBytes();
    TxMap<String, Long> reopened = transactions.map("map", Codec.STRING, Codec.LONG);

    for (int round = 0; round < 1500; round++) {
      int puts = round < 750 ? 8 : 2;
      transactions.run(
          tx -> {
            for (int i = 0; i < 10; i++) {
              String key = key(random);
              long value = random.nextLong();
              assertThat(reopened.get(tx, key)).isEqualTo(model.get(key));
              if (random.nextInt(10) < puts) {
                assertThat(reopened.put(tx, key, value)).isEqualTo(model.put(key, value));
              } else {
                assertThat(reopened.remove(tx, key)).isEqualTo(model.remove(key));
              }
            }
            String from = key(random);
            String to = from + "z";
            assertThat(reopened.range(tx, from, to))
                .isEqualTo(List.copyOf(model.subMap(from, to).entrySet()));
            assertThat(reopened.range(tx, from, null, 20))
                .isEqualTo(model.tailMap(from).entrySet().stream().limit(20).toList());
          });
    }
    transactions.run(
        tx -> {
          assertThat(reopened.size(tx)).isEqualTo(model.size());
          assertThat(reopened.range(tx, null, null)).isEqualTo(List.copyOf(model.entrySet()));
          model.keySet().forEach(key -> reopened.remove(tx, key));
          assertThat(reopened.size(tx)).isZero();
        });

    open();
    assertThat(pool.stats().usedBytes()).isLessThanOrEqualTo(empty);
    assertThatThrownBy(() -> transactions.run(tx -> map.size(tx)))
        .hasMessageContaining("another set");
  }

  @Test
  void inAFullPoolRemovingMakesRoomForAdding() {
    open(Pool.builder(file()).durability(Durability.PROCESS_SAFE).maxSize(4 << 20));
    TxMap<Integer, byte[]> map = transactions.map("map", Codec.INT, Codec.BYTES);
    byte[] value = new byte[100_000];
    int[] count = {0};

    assertThatThrownBy(
            () -> {
              while (true) {
                transactions.run(tx -> map.put(tx, count[0], value));
                count[0]++;
              }
            })
        .isInstanceOf(PoolFullException.class);
    for (int key = 0; key < count[0]; key++) {
      int old = key;
      transactions.run(tx -> map.remove(tx, old));
      transactions.run(tx -> map.put(tx, old + count[0], value));
    }

    assertThat(transactions.<Long, RuntimeException>call(map::size)).isEqualTo(count[0]);
  }

  @Test
  void aChangeThatFailsHalfwayCannotCommitEvenIfThatIsCaught() {
    Codec<Long> unreadable =
        new Codec<>() {
          @Override
          public byte[] encode(Long value) {
            return Codec.LONG.encode(value);
          }

          @Override
          public Long decode(byte[] bytes) {
            throw new ArithmeticException();
          }
        };
    TxMap<Long, Long> map = transactions.map("map", Codec.LONG, unreadable);
    transactions.run(tx -> map.put(tx, 1L, 1L));

    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                transactions.run(
                    tx ->
                        assertThatThrownBy(() -> map.remove(tx, 1L))
                            .isInstanceOf(ArithmeticException.class)))
        .withMessageContaining("halfway");

    assertThat(transactions.<Long, RuntimeException>call(map::size)).isOne();
  }

  private static String key(SplittableRandom random) {
    return (random.nextBoolean() ? "a long prefix " : "") + random.nextInt(2000);
  }
}
