package dev.memento.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.memento.error.PoolCorruptException;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlabTest {
  @ParameterizedTest
  @ValueSource(longs = {16, 48, 512, 10_912, 3 * Chunks.SIZE})
  void handsOutEachBlockOnceAndDissolvesOnlyWhenAllAreBack(long size) {
    Slab slab = new Slab(5, size, true);
    Longs blocks = new Longs();
    for (int left = slab.capacity; left > 0; left -= 7) {
      assertThat(slab.take(7, blocks)).isEqualTo(Math.max(0, left - 7));
    }
    assertThat(IntStream.range(0, blocks.size()).mapToLong(blocks::get).sorted().toArray())
        .isEqualTo(
            LongStream.range(0, Math.max(1, Chunks.SIZE / size))
                .map(i -> Chunks.bytes(5) + i * size)
                .toArray());

    while (!blocks.isEmpty()) {
      assertThat(slab.dissolve()).isFalse();
      slab.give(blocks.pop());
    }
    assertThat(slab.dissolve()).isTrue();
    assertThat(slab.take(1, blocks)).isZero();
    assertThat(blocks.isEmpty()).isTrue();
  }

  @Test
  void aDoubleFreeIsCaught() {
    Slab slab = new Slab(1, 64, false);
    slab.give(slab.address(70));
    assertThatExceptionOfType(PoolCorruptException.class)
        .isThrownBy(() -> slab.give(slab.address(70)))
        .withMessageContaining("freed twice");
    assertThat(slab.available()).isEqualTo(1);
  }

  @Test
  void recoveryMarksOnlyTheStartsOfBlocksAndEachOnce() {
    Slab slab = new Slab(1, 48, true);
    assertThat(slab.startsBlock(slab.address(2))).isTrue();
    assertThat(slab.startsBlock(slab.address(2) + 16)).isFalse();
    assertThat(slab.startsBlock(slab.address(slab.capacity))).isFalse();
    assertThat(slab.mark(slab.address(2))).isTrue();
    assertThat(slab.mark(slab.address(2))).isFalse();
    assertThat(slab.available()).isEqualTo(slab.capacity - 1);
  }
}
