package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.memento.RecoveryReport.Cause;
import dev.memento.error.MementoException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatsTest extends LogFixture {
  @Test
  void theReportTellsHowThePoolWasLeft() {
    assertThat(report().cause()).isEqualTo(Cause.CREATED);
    assertThat(report().tracedHeap()).isFalse();
    assertThat(report().duration()).isPositive();

    restart(Restart.REOPEN);
    assertThat(report().cause()).isEqualTo(Cause.CLOSED);
    assertThat(report().tracedHeap()).isFalse();

    restart(Restart.KILL);
    assertThat(report().cause()).isEqualTo(Cause.CRASHED);
    assertThat(report().tracedHeap()).isTrue();
    assertThat(report().toString()).startsWith("recovered from a crash");

    WatchedMedium rebooted = new WatchedMedium(copy());
    rebooted.bootId++;
    reopen(() -> rebooted.openPool(true));
    assertThat(report().cause()).isEqualTo(Cause.SALVAGED);
  }

  @Test
  void theReportCountsTheLogThatWasReplayed() {
    PersistentLong total = log(Durability.POWER_SAFE);
    long before = afterKill(it -> it.stats().recovery().replayedLogBytes());
    total.set(1);
    total.set(2);
    long after = afterKill(it -> it.stats().recovery().replayedLogBytes());
    assertThat(after - before).isEqualTo(2 * BLOCK);
    restart(Restart.REOPEN);
    assertThat(report().replayedLogBytes()).isZero();
  }

  /** Kills at each fence of one update. */
  @Test
  void theReportTellsWhatBecameOfAStepInFlight() {
    WatchedMedium medium = watch();
    PersistentLong total = number("total");
    worker().run(0, m -> total.addAndGet(0, m.at("add")));
    List<Path> kills = new ArrayList<>();
    medium.beforeFence = () -> kills.add(copy());
    worker().run(1, m -> total.addAndGet(1, m.at("add")));
    List<String> found = new ArrayList<>();
    for (Path killed : List.copyOf(kills)) {
      reopen(() -> builder(killed).open());
      String steps =
          report()
              .toString()
              .replaceAll(
                  ".*steps confirmed: (\\d+); records discarded: (\\d+);.*",
                  "confirmed $1, discarded $2");
      found.add("total " + number("total").get() + ", " + steps);
    }
    assertThat(found)
        .containsExactly(
            "total 0, confirmed 0, discarded 1",
            "total 1, confirmed 1, discarded 0",
            "total 1, confirmed 0, discarded 0");
  }

  @Test
  void anOperationIsListedWhileItWaitsAndNotWhileItRuns() {
    pool.worker("idle").close();
    runAndDie(7, m -> {});
    assertThat(pool.stats().workers()).isEqualTo(2);
    assertThat(pool.stats().unfinishedOperations()).containsExactly(entry("w", 7L));
    restart(Restart.KILL);
    assertThat(pool.stats().unfinishedOperations()).containsExactly(entry("w", 7L));
    worker().run(7, m -> assertThat(pool.stats().unfinishedOperations()).isEmpty());
    assertThat(pool.stats().unfinishedOperations()).isEmpty();
    assertThat(report().unfinishedOperations()).containsExactly(entry("w", 7L));
  }

  @Test
  void growthsAndSyncsAreCounted() {
    PoolStats before = pool.stats();
    pool.sync();
    assertThat(pool.stats().syncs()).isEqualTo(before.syncs() + 1);
    assertThat(pool.stats().syncTime()).isGreaterThan(before.syncTime());
    Pile.open(pool).push(new byte[5 * MIB]);
    assertThat(before.growths()).isZero();
    assertThat(pool.stats().growths()).isEqualTo(1);
    assertThat(pool.stats().logBytes()).isZero();
    assertThat(pool.stats().logBytesWritten()).isZero();
  }

  @Test
  void theLogIsCountedAndTheFiguresOutliveAFailedDisk() {
    PersistentLong total = log(Durability.POWER_SAFE);
    PoolStats before = pool.stats();
    total.set(1);
    assertThat(pool.stats().syncs()).isEqualTo(before.syncs() + 1);
    assertThat(pool.stats().logBytesWritten()).isEqualTo(before.logBytesWritten() + BLOCK);
    assertThat(pool.stats().logBytes()).isEqualTo(MIB);
    beforeWrite =
        () -> {
          throw new IOException("Input/output error");
        };
    assertThatThrownBy(() -> total.set(2)).isInstanceOf(MementoException.class);
    assertThat(pool.stats().workers()).isEqualTo(1);
    assertThatThrownBy(() -> pool.backup(folder.resolve("backup")))
        .hasMessageContaining("Input/output error");
    assertThatThrownBy(pool::close).isInstanceOf(MementoException.class);
  }

  @Test
  void pausesAtTheMemoryLimitAreCounted() {
    reopen(() -> Pool.builder(file).durability(Durability.BUFFERED).memoryLimit(MIB).open());
    Pile pile = Pile.open(pool);
    assertThat(pool.stats().memoryPauses()).isZero();
    pile.push(new byte[2 * MIB]);
    pile.pop();
    assertThat(pool.stats().memoryPauses()).isEqualTo(1);
  }

  private RecoveryReport report() {
    return pool.stats().recovery();
  }
}
