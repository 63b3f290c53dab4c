package dev.memento.bench.side;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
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
    connection = Sqlite.open(dir, SQLiteConfig.SynchronousMode.FULL);
    Sqlite.execute(
        connection,
        "CREATE TABLE IF NOT EXISTS queue (id INTEGER PRIMARY KEY, value INTEGER NOT NULL)");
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

  String pragma(String name) throws SQLException {
    return Sqlite.pragma(connection, name);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
