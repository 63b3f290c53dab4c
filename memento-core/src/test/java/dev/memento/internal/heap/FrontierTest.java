package dev.memento.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrontierTest {
  @ParameterizedTest
  @ValueSource(longs = {1 << 20, 470_000_000, 1L << 40})
  void givesBackEachAddressAndOrdersMany(long end) {
    Frontier frontier = new Frontier(end);
    for (int count : new int[] {0, 1, 10_000, 3, 20_000}) {
      long[] added = new Random(count).longs(count, 0, end).toArray();
      Arrays.stream(added).forEach(frontier::add);
      long[] taken = IntStream.range(0, frontier.take()).mapToLong(frontier::get).toArray();
      long[] sorted = Arrays.stream(added).sorted().toArray();
      assertThat(Arrays.stream(taken).sorted().toArray()).isEqualTo(sorted);
      if (count >= 10_000) {
        assertThat(IntStream.range(0, count).mapToLong(i -> Math.abs(taken[i] - sorted[i])).max())
            .matches(distance -> distance.orElseThrow() <= end / 2048);
      }
    }
  }
}
