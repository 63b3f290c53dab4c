package dev.memento.bench.side;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each side keeps in its files what it was given, and the peers are set up as the docs say. */
class SidesTest {
  @TempDir Path dir;

  private Room room(int threads) {
    return new Room(dir, threads, 100, null);
  }

  /** The build does not need PMDK. */
  private static <S> S ifInstalled(Callable<S> opener) throws Exception {
    try {
      return opener.call();
    } catch (UnavailableException absent) {
      return abort(absent.getMessage());
    }
  }

  @ParameterizedTest
  @EnumSource
  void mapKeepsItsEntries(MapSide side) throws Exception {
    LongMap map = ifInstalled(() -> side.open(room(2)));
    for (int i = 0; i <= 10; i++) {
      map.put(i % 2, -i, i);
    }
    map.remove(1, -10);
    map.sync();
    if (side != MapSide.CONCURRENT_HASH_MAP) {
      map.close();
      map = side.open(room(1));
    }
    for (int i = 0; i < 10; i++) {
      assertThat(map.get(0, -i)).isEqualTo(i);
    }
    assertThat(map.get(0, -10)).isEqualTo(Store.NONE);
    map.close();
  }

  @ParameterizedTest
  @EnumSource
  void queueKeepsItsOffersAndPolls(QueueSide side) throws Exception {
    LongQueue queue = ifInstalled(() -> side.open(room(1), null));
    for (long value : List.of(7L, 0L, 5L)) {
      queue.offer(0, value);
    }
    assertThat(queue.poll(0)).isEqualTo(7);
    if (!(queue instanceof VolatileQueue)) {
      queue.close();
      queue = side.open(room(1), null);
    }
    assertThat(List.of(queue.poll(0), queue.poll(0), queue.poll(0)))
        .containsExactly(0L, 5L, Store.NONE);
    queue.close();
  }

  @ParameterizedTest
  @EnumSource
  void databaseKeepsItsTransactions(DatabaseSide side) throws Exception {
    Room bankRoom = new Room(Files.createDirectory(dir.resolve("bank")), 2, 3, null);
    Database bank = ifInstalled(() -> side.openWithRows(bankRoom));
    bank.openAccounts(10);
    bank.transfer(0, 2, 0, 10);
    bank.transfer(1, 1, 2, 11); // Too much.
    bank.close();
    bank = side.openWithRows(bankRoom);
    assertThat(List.of(bank.balance(0), bank.balance(1), bank.balance(2)))
        .containsExactly(20L, 10L, 0L);
    bank.close();

    Database table = side.openWithRows(room(1));
    table.subscribe(row -> -row);
    table.relocate(0, -99, 7);
    table.put(0, 1, 0);
    table.remove(0, -1);
    table.sync();
    table.close();
    table = side.openWithRows(room(1));
    assertThat(List.of(table.location(-99), table.location(0), table.get(0, 1), table.get(0, -1)))
        .containsExactly(7L, 0L, 0L, Store.NONE);
    table.close();
  }

  @Test
  void sqliteTransactionsSyncAsTheirLabelsSay() throws Exception {
    for (DatabaseSide side : List.of(DatabaseSide.SQLITE_NORMAL, DatabaseSide.SQLITE_FULL)) {
      SqliteDatabase database = (SqliteDatabase) side.open(room(1));
      assertThat(database.pragma("journal_mode")).isEqualTo("wal");
      assertThat(database.pragma("synchronous")).isEqualTo(side.buffers() ? "1" : "2");
      database.close();
    }
  }

  @Test
  void pmdkSaysWhatToInstall() {
    assertThatThrownBy(() -> PmdkQueue.compile(dir.resolve("no-compiler").toString(), dir))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("libpmemobj-dev");
  }

  @Test
  void sqliteIsInWalModeWithFullSync() throws Exception {
    SqliteQueue queue = new SqliteQueue(dir, 1);
    assertThat(queue.pragma("journal_mode")).isEqualTo("wal");
    assertThat(queue.pragma("synchronous")).isEqualTo("2");
    queue.close();
  }

  @Test
  void rocksSyncsARecycledLog() throws Exception {
    LongMap map = MapSide.ROCKSDB_SYNC.open(room(1));
    map.put(0, 1, 2);
    try (Stream<Path> files = Files.list(dir)) {
      Path newest =
          files
              .filter(file -> file.toString().endsWith(".log"))
              .max(Comparator.naturalOrder())
              .orElseThrow();
      assertThat(Files.size(newest)).isGreaterThan(RocksMap.RECYCLED_LOG_BYTES);
    }
    map.close();
  }
}
