package dev.memento.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.Durability;
import dev.memento.Memento;
import dev.memento.PersistentLong;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.io.TempDir;

/** A backup of a simulated pool, with the kit switching and crashing threads between its pages. */
class BackupTest {
  private static final int RUNS = Integer.getInteger("backup.runs", 40);
  private static final int TRANSFERS = 4;
  private static final List<String> WORKERS = List.of("a", "b");

  @TempDir Path folder;

  private int checked;

  private record Bank(
      Pool pool, PersistentLong from, PersistentReference<String> note, PersistentLong to) {
    Bank(Pool pool) {
      this(
          pool,
          PersistentLong.open(pool, "from"),
          PersistentReference.open(pool, "note", Codec.STRING),
          PersistentLong.open(pool, "to"));
    }

    boolean transfer(long id, Memento m) {
      from.addAndGet(-1, m.at("take"));
      note.set("#".repeat(100 << id), m.at("note"));
      to.addAndGet(1, m.at("give"));
      return true;
    }
  }

  @CrashTest
  void onPersistentMemory(CrashKit kit) {
    check(kit);
  }

  @CrashTest
  void onTheLog(CrashKit kit) {
    check(kit.onDisk(Durability.POWER_SAFE));
  }

  private void check(CrashKit kit) {
    var scenario = Scenario.of(Bank::new, AtomicLong::new).blocking();
    for (String name : WORKERS) {
      scenario.worker(name);
      for (int i = 0; i < TRANSFERS; i++) {
        int id = i;
        scenario.operation(
            "transfer " + id,
            (bank, m) -> bank.transfer(id, m),
            done -> done.incrementAndGet() > 0);
      }
    }
    scenario
        .thread("operator")
        .call("back up", this::backUp, done -> true)
        .observe(bank -> bank.to.get(), AtomicLong::get);
    kit.runs(RUNS).check(scenario);
    assertThat(checked).isGreaterThan(RUNS / 4);
  }

  private boolean backUp(Bank bank) throws IOException {
    Path path = folder.resolve("backup");
    Files.deleteIfExists(path);
    long given = bank.to.get();
    bank.pool.backup(path);
    try (Pool pool = Pool.builder(path).durability(Durability.PROCESS_SAFE).open()) {
      Bank copy = new Bank(pool);
      assertThat(copy.to.get()).isGreaterThanOrEqualTo(given);
      long transfers = 0;
      for (String name : WORKERS) {
        Worker worker = pool.worker(name);
        long id = worker.latestId();
        if (id >= 0) {
          worker.call(id, m -> copy.transfer(id, m));
        }
        transfers += id + 1;
      }
      assertThat(List.of(-copy.from.get(), copy.to.get())).containsOnly(transfers);
      assertThat(String.valueOf(copy.note.get())).matches(transfers == 0 ? "null" : "#+");
    }
    checked++;
    return true;
  }
}
