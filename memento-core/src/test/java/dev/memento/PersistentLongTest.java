package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PersistentLongTest extends PoolFixture {
  private static final long[] EDGES =
      IntStream.range(0, 64)
          .boxed()
          .flatMapToLong(
              bit -> LongStream.of(1L << bit, (1L << bit) - 1, -(1L << bit), ~(1L << bit)))
          .toArray();

  private final AtomicLong model = new AtomicLong();

  @Test
  void startsAtZeroAndIsSharedByName() {
    assertThat(number("a").get()).isZero();
    number("a").set(5);
    assertThat(number("a").get()).isEqualTo(5);
    assertThat(number("b").get()).isZero();
  }

  @Test
  void actsAsAnAtomicLongOverAll64Bits() {
    PersistentLong number = number("n");
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      long value = EDGES[random.nextInt(EDGES.length)];
      long expected = model.get() ^ (random.nextBoolean() ? 0 : 1L << random.nextInt(64));
      boolean plain = random.nextBoolean();
      switch (random.nextInt(3)) {
        case 0 -> {
          model.set(value);
          if (plain) {
            number.set(value);
          } else {
            worker().run(i, m -> number.set(value, m));
          }
        }
        case 1 -> {
          long sum =
              plain ? number.addAndGet(value) : worker().call(i, m -> number.addAndGet(value, m));
          assertThat(sum).isEqualTo(model.addAndGet(value));
        }
        default -> {
          boolean set =
              plain
                  ? number.compareAndSet(expected, value)
                  : worker().call(i, m -> number.compareAndSet(expected, value, m));
          assertThat(set).isEqualTo(model.compareAndSet(expected, value));
        }
      }
      assertThat(number.get()).isEqualTo(model.get());
    }
    assertThat(pool.stats().usedBytes()).isLessThan(16 * 1024);
  }

  @ParameterizedTest
  @EnumSource
  void everyEdgeValueSurvives(Restart how) {
    for (long value : EDGES) {
      number("n" + value).set(value);
    }
    restart(how);
    churn();
    for (long value : EDGES) {
      assertThat(number("n" + value).get()).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aReplayReturnsWhatEachStepSaw(Restart how) {
    Worker.Call<List<Object>, RuntimeException> body =
        m -> {
          PersistentLong number = number("n");
          number.set(Long.MAX_VALUE, m.at("set"));
          return List.of(
              number.get(m.at("get")),
              number.addAndGet(1, m.at("wrap")),
              number.compareAndSet(0, 1, m.at("miss")),
              number.compareAndSet(Long.MIN_VALUE, 2, m.at("hit")));
        };
    runAndDie(0, body::call);
    restart(how);
    assertThat(number("n").compareAndSet(2, 0)).isTrue();

    assertThat(worker().call(0, body)).containsExactly(Long.MAX_VALUE, Long.MIN_VALUE, false, true);
    assertThat(number("n").get()).isZero();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, (1L << 42) - 20_000, Long.MAX_VALUE - 20_000})
  void concurrentAdditionsEachGetTheirOwnSum(long start) throws Exception {
    PersistentLong number = number("n");
    number.set(start);
    List<long[]> sums =
        Task.onThreads(
            4,
            thread ->
                () -> {
                  try (Worker own = pool.worker("adder " + thread)) {
                    return LongStream.range(0, 20_000)
                        .map(
                            id ->
                                id % 2 == 0
                                    ? number.addAndGet(1)
                                    : own.call(id, m -> number.addAndGet(1, m)))
                        .toArray();
                  }
                });
    assertThat(
            sums.stream().flatMapToLong(Arrays::stream).map(sum -> sum - start).sorted().toArray())
        .isEqualTo(LongStream.rangeClosed(1, 80_000).toArray());
  }
}
