package dev.memento.bench.side;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.sqlite.SQLiteConfig;

/** A table in SQLite, in WAL mode with full sync. Each statement is a transaction of its own. */
final class SqliteQueue implements LongQueue {
  private final Connection connection;
  private final PreparedStatement insert;
  private final PreparedStatement delete;

  SqliteQueue(Path dir, int threads) throws SQLException {
    if (threads != 1) {
      throw new IllegalArgumentException("SQLite has one writer, but threads is " + threads);
    }
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.setLockingMode(SQLiteConfig.LockingMode.EXCLUSIVE); // A pool, too, has one owner.
    config.setGetGeneratedKeys(false); // Or the driver follows each insert with a query.
    connection = config.createConnection("jdbc:sqlite:" + dir.resolve("queue.db").toUri());
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "CREATE TABLE IF NOT EXISTS queue (id INTEGER PRIMARY KEY, value INTEGER NOT NULL)");
    }
    insert = connection.prepareStatement("INSERT INTO queue (value) VALUES (?)");
    delete =
        connection.prepareStatement(
            "DELETE FROM queue WHERE id = (SELECT min(id) FROM queue) RETURNING value");
  }

  @Override
  public void offer(int thread, long value) throws SQLException {
    insert.setLong(1, value);
    insert.executeUpdate();
  }

  @Override
  public long poll(int thread) throws SQLException {
    long value = NONE;
    try (ResultSet rows = delete.executeQuery()) {
      while (rows.next()) { // The step past the last row is the one that commits.
        value = rows.getLong(1);
      }
    }
    return value;
  }

  /** Returns a setting as SQLite itself reports it. */
  String pragma(String name) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("PRAGMA " + name)) {
      return row.getString(1);
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
