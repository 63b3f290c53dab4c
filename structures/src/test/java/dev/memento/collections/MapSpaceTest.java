package dev.memento.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.memento.codec.Codec;
import dev.memento.error.PoolFullException;
import dev.memento.lowlevel.Structure;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Growing, the size, and what happens when space runs out. */
class MapSpaceTest extends MapFixture {
  /** Refuses to decode what it has encoded as empty. */
  private static final class PickyCodec implements Codec<String> {
    @Override
    public byte[] encode(String value) {
      return value.isEmpty() ? new byte[0] : Codec.STRING.encode(value);
    }

    @Override
    public String decode(byte[] bytes) {
      if (bytes.length == 0) {
        throw new ArithmeticException();
      }
      return Codec.STRING.decode(bytes);
    }
  }

  @Test
  void threadsThatRaceForEachKeyGrowItWithOneWinnerEach() throws IOException {
    int entries = 200_000;
    AtomicInteger won = new AtomicInteger();
    Runnable racer =
        () -> {
          for (long key = 0; key < entries; key++) {
            won.addAndGet(map.putIfAbsent(key, -key) == null ? 1 : 0);
            assertThat(map.get(key / 2)).isEqualTo(-(key / 2));
          }
        };

    IntStream.range(0, 3)
        .mapToObj(i -> CompletableFuture.runAsync(racer, task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(won).hasValue(entries);
    assertThat(map.size()).isEqualTo(entries);
    assertThat(pool.stats().usedBytes()).isLessThan(80L * entries);
    restart(true);
    assertThat(map.entrySet().stream().filter(it -> it.getKey() == -it.getValue()).count())
        .isEqualTo(entries);
    assertThat(firstSegmentDepth()).as("200,000 entries fill some 600 segments").isBetween(9, 10);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSizeSurvivesAndGrowthGoesOn(boolean killed) throws IOException {
    putRange(0, 5000);
    putRange(0, 100);
    worker.run(0, m -> map.remove(7L, m)); // The record keeps the item, which must not count.

    restart(killed);

    assertThat(map.size()).isEqualTo(4999);
    putRange(5000, 15_000);
    assertThat(map.size()).isEqualTo(14_999);
    assertThat(firstSegmentDepth()).isBetween(5, 6);
  }

  @Test
  void droppingFreesAllOfIt() throws IOException {
    restart(false);
    long empty = pool.stats().usedBytes();
    putRange(0, 5000);

    pool.drop("m");

    assertThatThrownBy(map::size).isInstanceOf(IllegalStateException.class);
    restart(false);
    assertThat(map.size()).isZero();
    assertThat(pool.stats().usedBytes()).isEqualTo(empty);
  }

  @Test
  void aFunctionOrCodecThatThrowsHasNoEffectAndLeaksNothing() throws IOException {
    var picky = PersistentMap.open(pool, "picky", Codec.INT, new PickyCodec());
    picky.putAll(Map.of(1, "one", 2, ""));
    restart(false);
    long before = pool.stats().usedBytes();
    var reopened = PersistentMap.open(pool, "picky", Codec.INT, new PickyCodec());

    assertThatThrownBy(() -> reopened.compute(1, (key, old) -> old.repeat(key / (key - 1))))
        .isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> reopened.compute(1, (key, old) -> ""))
        .isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> reopened.put(2, "two")).isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> reopened.remove(2)).isInstanceOf(ArithmeticException.class);

    assertThat(reopened.get(1)).isEqualTo("one");
    assertThat(reopened.containsValue("")).isTrue();
    restart(false);
    assertThat(pool.stats().usedBytes()).isEqualTo(before);
  }

  /** Larger items free no block that a segment could use. */
  @ParameterizedTest
  @ValueSource(ints = {8, 300})
  void aFullPoolCanBeEmptiedAndFilledAgain(int valueLength) {
    limitTo(8 * MIB);
    var bytes = PersistentMap.open(pool, "bytes", Codec.LONG, Codec.BYTES);
    int entries = fill(bytes, new byte[valueLength]);

    for (long key = 0; key < entries; key++) {
      assertThat(bytes.remove(key)).hasSize(valueLength);
    }

    assertThat(bytes.size()).isZero();
    assertThat(fill(bytes, new byte[valueLength])).isGreaterThan(entries * 3 / 4);
  }

  /** Whatever a removal frees is taken before the next one, as by a producer that keeps trying. */
  @Test
  void aPoolThatIsKeptFullCanStillBeEmptied() {
    limitTo(2 * MIB);
    int entries = 15_000;
    putRange(0, entries);
    var filler = PersistentStack.open(pool, "filler", Codec.BYTES);

    for (long key = 0; key < entries; key++) {
      if (key < 1500) {
        fillEverySize(filler);
      }
      assertThat(map.remove(key)).isEqualTo(-key);
    }

    assertThat(map.size()).isZero();
    assertThat(map.keySet().stream()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void removalsFromAFullPoolSurviveARestartAndGrowth(boolean killed) throws IOException {
    limitTo(2 * MIB);
    putRange(0, 700);
    var filler = PersistentStack.open(pool, "filler", Codec.BYTES);
    for (long key = 0; key < 200; key++) {
      fillEverySize(filler);
      long removed = key;
      Long value = worker.call(key, m -> map.remove(removed, m));
      assertThat(value).isEqualTo(-key);
    }

    restart(killed);

    Long replayed = worker.call(199, m -> map.remove(199L, m));
    assertThat(replayed).isEqualTo(-199);
    assertThat(map.size()).isEqualTo(500);
    assertThat(map.keySet().stream().sorted()).containsExactlyElementsOf(range(200, 700));
    pool.drop("filler");
    putRange(700, 4000);
    assertThat(firstSegmentDepth()).isGreaterThan(2);
    assertThat(map.keySet().stream().sorted()).containsExactlyElementsOf(range(200, 4000));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSegmentThatACrashLeftHalfFrozenIsReplacedEvenInAFullPool(boolean full) throws IOException {
    limitTo(2 * MIB);
    putRange(0, 700);
    Structure structure = structure();
    structure.step(
        step -> {
          MapPath path = MapPath.to(step, MapLayout.read(step, structure.root()), 0);
          path.enterSegment(step);
          for (int cell = 0; cell < MapLayout.capacity(path.segment) / 2; cell++) {
            long link = step.read(path.segment, cell);
            assertThat(step.swing(path.segment, cell, link, MapSlot.frozen(link))).isTrue();
          }
          return path;
        });
    restart(true);
    if (full) {
      fill(PersistentMap.open(pool, "filler", Codec.LONG, Codec.BYTES), new byte[2000]);
    }

    assertThat(map.keySet().stream().count()).isEqualTo(700);
    for (long key = 0; key < 700; key++) {
      assertThat(map.remove(key)).isEqualTo(-key);
    }
    assertThat(map.size()).isZero();
  }

  @Test
  void keysThatComeAndGoLeaveNoTombstonesToPileUp() {
    putRange(0, 1000);
    long before = pool.stats().usedBytes();

    for (long key = 1000; key < 200_000; key++) {
      map.put(key, -key);
      assertThat(map.remove(key - 1000)).isEqualTo(1000 - key);
    }

    assertThat(pool.stats().usedBytes()).isLessThan(before + MIB / 2);
    assertThat(map.keySet().stream().sorted()).containsExactlyElementsOf(range(199_000, 200_000));
  }

  @Test
  void aFullPoolTakesNewKeysForOldOnesAsLongAsOneSegmentCanBeCopied() {
    limitTo(2 * MIB);
    int entries = 10_000;
    putRange(0, entries);
    var filler = PersistentStack.open(pool, "filler", Codec.BYTES);
    filler.push(new byte[4000]); // As large as a segment.
    var others = PersistentStack.open(pool, "others", Codec.BYTES);
    for (int length : new int[] {4000, 16}) {
      byte[] value = new byte[length];
      assertThrows(
          PoolFullException.class, () -> Stream.generate(() -> value).forEach(others::push));
    }
    filler.pop();
    for (long key = 0; key < entries / 10; key++) {
      map.remove(key);
    }

    for (long key = entries; key < 10L * entries; key++) {
      map.remove(key - entries * 9L / 10);
      map.put(key, -key);
    }

    assertThat(map.size()).isEqualTo(entries * 9 / 10);
  }

  @Test
  void theDirectoryKeepsUpWithTheSplits() {
    putRange(0, 50_000);
    Structure structure = structure();
    long directory = structure.step(step -> step.read(structure.root(), MapLayout.DIRECTORY));

    assertThat(firstSegmentDepth() - MapLayout.depth(directory)).isBetween(1, 2);
  }

  private static int fill(Map<Long, byte[]> target, byte[] value) {
    assertThatThrownBy(
            () -> {
              for (long key = 0; ; key++) {
                target.put(key, value);
              }
            })
        .isInstanceOf(PoolFullException.class);
    return target.size();
  }

  /** Takes each free block that is as small as an item or a fork. */
  private static void fillEverySize(PersistentStack<byte[]> filler) {
    for (int length = 232; length > 0; length -= 16) {
      byte[] value = new byte[length];
      assertThrows(
          PoolFullException.class,
          () -> {
            while (true) {
              filler.push(value);
            }
          });
    }
  }

  private static List<Long> range(long from, long to) {
    return LongStream.range(from, to).boxed().toList();
  }

  private int firstSegmentDepth() {
    Structure structure = structure();
    return structure.step(
        step -> {
          MapPath path = MapPath.to(step, MapLayout.read(step, structure.root()), 0);
          path.enterSegment(step);
          return path.depth;
        });
  }

  private Structure structure() {
    return pool.structure("m", pool.collections().get("m"), step -> 0);
  }
}
