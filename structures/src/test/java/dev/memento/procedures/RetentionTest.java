package dev.memento.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.memento.Durability;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.error.PoolFullException;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How long keys are kept, and the space that they take. */
class RetentionTest extends Fixture {
  private long keys;

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 300})
  void theLatestKeysAreAlwaysKeptAndOldOnesGo(int keep) throws IOException {
    keep(keep);
    for (long key = 1; key <= 3000; key++) {
      move.call("k" + key, 1L);
      long oldest = Math.max(1, key - keep + 1);
      assertThat(move.call("k" + oldest, 1L)).isEqualTo(oldest);
      if (key % 1000 == 0) {
        restart(key == 1000);
      }
    }
    assertThat(move.call("k1", 2L)).as("a new request").isEqualTo(3002);
  }

  @Test
  void spaceLevelsOff() throws IOException {
    keep(2000);
    addKeys(10_000);
    long settled = usedAfterRestart();
    addKeys(50_000);

    assertThat(usedAfterRestart()).isLessThan(settled * 11 / 10);
    assertThat(storedKeys()).isBetween(2000L, 2600L);
  }

  @Test
  void keysExpireByTimeButNotWhileThePoolIsClosed() throws Exception {
    keepFor(Duration.ofMillis(300));
    long began = System.nanoTime();
    move.call("a", 1L);
    pool.close();
    long closed = System.nanoTime();
    Thread.sleep(350);
    long downtime = System.nanoTime() - closed;
    open(file);

    do {
      Thread.sleep(10);
      addKeys(20);
    } while (catchThrowable(() -> move.call("a", 0L)) instanceof KeyReusedException);
    assertThat(System.nanoTime() - began - downtime).isGreaterThan(300_000_000L);
  }

  @Test
  void uptimeAddsUpOverRestarts() throws Exception {
    move.call("a", 1L);
    Thread.sleep(200);
    move.call(1L);
    opening = it -> Procedures.open(it, "bank", Duration.ofMillis(190));
    restart(true);
    addKeys(1);

    assertThat(move.call("a", 10L)).as("a new request").isEqualTo(13);
  }

  @Test
  void aTimeBeyondTheClocksRangeKeepsKeysForGood() {
    keepFor(Duration.ofSeconds(Long.MAX_VALUE));
    addKeys(100);

    assertThat(storedKeys()).isEqualTo(100);
  }

  @Test
  void anUnfinishedRequestOutlastsAnyNumberOfKeys() throws IOException {
    keep(1);
    strand("a", 1000);
    addKeys(100);
    restart(true);
    addKeys(100);

    assertThat(move.call("a", 1000L)).isEqualTo(1200);
    assertThat(move.call("a", 1000L)).isEqualTo(1200);
    assertMoved(1200, 1200);
  }

  @Test
  void aFullPoolRefusesOrStrandsANewRequestAndStillAnswersOldOnes() {
    limitSize();
    var ballast = PersistentQueue.open(pool, "ballast", Codec.BYTES);
    var echo = procedures.define("echo", Codec.BYTES, Codec.INT, (bytes, m) -> bytes.length);
    var swell = procedures.define("swell", Codec.INT, Codec.BYTES, (size, m) -> new byte[size]);
    move.call("old", 5L);
    assertThatThrownBy(
            () -> {
              while (ballast.add(new byte[50_000])) {}
            })
        .isInstanceOf(PoolFullException.class);

    assertThatThrownBy(() -> echo.call("a", new byte[90_000]))
        .isInstanceOf(PoolFullException.class);
    assertThat(procedures.unfinished()).isEmpty();
    assertThat(move.call("old", 5L)).isEqualTo(5);
    ballast.remove();
    Request stranded = failureOf(() -> swell.call("b", 200_000));
    assertThat(stranded.failure()).containsInstanceOf(PoolFullException.class);

    ballast.clear();
    assertThat(echo.call("a", new byte[3])).isEqualTo(3);
    assertThat(swell.call("b", 200_000)).hasSize(200_000);
  }

  @Test
  void aPoolThatIsFullOfExpiredKeysFreesItself() throws IOException {
    limitSize();
    assertThatThrownBy(() -> addKeys(1_000_000)).hasStackTraceContaining("is full");
    long full = keys;
    opening = it -> Procedures.open(it, "bank", Duration.ofNanos(1));
    restart(true);
    var echo = procedures.define("echo", Codec.BYTES, Codec.INT, (bytes, m) -> bytes.length);

    assertThatThrownBy(() -> echo.call("a", new byte[100_000]))
        .isInstanceOf(PoolFullException.class);
    assertThat(storedKeys()).isLessThan(full / 2);
    procedures.resume();
    addKeys(10_000);
    assertThat(taken.get()).isEqualTo(given.get());
  }

  private void keep(long count) {
    opening = it -> Procedures.open(it, "bank", count);
    startOver();
  }

  private void keepFor(Duration time) {
    opening = it -> Procedures.open(it, "bank", time);
    startOver();
  }

  private void limitSize() {
    settings = it -> it.durability(Durability.PROCESS_SAFE).maxSize(3 << 19);
    startOver();
  }

  private void addKeys(int count) {
    for (int i = 0; i < count; i++) {
      move.call("key " + keys++, 1L);
    }
  }

  private long storedKeys() {
    return pool.structure("bank", Root.KIND, Root::create).count();
  }

  private long usedAfterRestart() throws IOException {
    restart(false);
    return pool.stats().usedBytes();
  }
}
