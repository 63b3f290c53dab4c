package dev.memento.internal.heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlabTableTest {
  private static final int LIMIT = 10;

  private final SlabTable before = new SlabTable();
  private final SlabTable after;

  /** Chunks 2 and 3 are full, 5 is empty, and 6 and 7 are one block. */
  SlabTableTest() {
    before.add(new Slab(2, 48, false));
    before.add(new Slab(3, 4096, false));
    before.add(new Slab(5, 48, true));
    before.add(new Slab(6, 2 * Chunks.SIZE, false));
    List<Slab> others = new ArrayList<>();
    after = new SlabTable(before.codeFull(LIMIT, others));
    assertThat(others).extracting(Slab::firstChunk).containsExactly(5, 6);
    others.forEach(after::add);
  }

  @Test
  void dormantSlabsCountAsThoseTheyStandFor() {
    SlabTable.Summary summary = after.summarize(1, LIMIT);
    assertThat(summary).isEqualTo(before.summarize(1, LIMIT));
    assertThat(summary.freeRuns()).containsExactly(1, 2, 4, 5, 8, 10);
    assertThat(summary.usedBytes()).isEqualTo(682 * 48 + 3 * Chunks.SIZE);
    assertThat(after.all()).extracting(Slab::firstChunk).containsExactly(2, 3, 5, 6);
  }

  @Test
  void aSlabWakesOnceAndIsThenSavedAsItIs() {
    Slab woken = after.get(2);
    assertThat(after.get(2)).isSameAs(woken);
    woken.give(woken.address(0));
    List<Slab> others = new ArrayList<>();
    byte[] full = after.codeFull(LIMIT, others);
    assertThat(others).contains(woken);
    assertThat(full[2]).isZero();
    assertThat(new SlabTable(full).get(3).blockSize).isEqualTo(4096);
  }

  @Test
  void aRemovedSlabDoesNotComeBack() {
    after.remove(after.get(2));
    assertThat(after.get(2)).isNull();
    assertThat(after.codeFull(LIMIT, new ArrayList<>())[2]).isZero();
  }
}
