package dev.memento.bench.side;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;

/** RocksDB with its write-ahead log on. The reasons for its options are in docs/benchmarks.md. */
final class RocksMap implements LongMap {
  /** How far a put takes its log record before it returns. */
  enum Log {
    SYNCED,
    WRITTEN,
    BUFFERED
  }

  /** Room for about half a million puts that are synced one by one, and more if grouped. */
  static final int RECYCLED_LOG_BYTES = 20 << 20;

  private static final int RECYCLED_LOGS = 2;

  static {
    RocksDB.loadLibrary();
  }

  private final Options options;
  private final WriteOptions writes;
  private final RocksDB db;

  RocksMap(Path dir, Log log) throws RocksDBException {
    options = new Options();
    options
        .setCreateIfMissing(true)
        .setMaxBackgroundJobs(6)
        .setBytesPerSync(1 << 20)
        .setCompressionType(CompressionType.LZ4_COMPRESSION)
        .setRecycleLogFileNum(log == Log.SYNCED ? RECYCLED_LOGS : 0)
        .setManualWalFlush(log == Log.BUFFERED);
    writes = new WriteOptions();
    writes.setSync(log == Log.SYNCED);
    db = RocksDB.open(options, dir.toString());
    if (log == Log.SYNCED) {
      reachARecycledLog();
    }
  }

  /**
   * Syncing a recycled log writes no metadata, but a new database has none until it has run for
   * longer than a benchmark does. This fills logs with a value that it deletes again.
   */
  private void reachARecycledLog() throws RocksDBException {
    byte[] key = {0};
    byte[] filler = new byte[RECYCLED_LOG_BYTES];
    try (FlushOptions flush = new FlushOptions()) {
      for (int i = 0; i <= RECYCLED_LOGS; i++) {
        db.put(writes, key, filler);
        db.delete(writes, key);
        db.flush(flush);
      }
    }
  }

  @Override
  public void put(int thread, long key, long value) throws RocksDBException {
    db.put(writes, bytes(key), bytes(value));
  }

  @Override
  public long get(int thread, long key) throws RocksDBException {
    byte[] value = db.get(bytes(key));
    return value == null ? NONE : ByteBuffer.wrap(value).getLong();
  }

  @Override
  public void remove(int thread, long key) throws RocksDBException {
    db.delete(writes, bytes(key));
  }

  @Override
  public void sync() throws RocksDBException {
    db.flushWal(/* sync= */ true);
  }

  @Override
  public void close() throws RocksDBException {
    try (options;
        writes) {
      db.closeE();
    }
  }

  private static byte[] bytes(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }
}
