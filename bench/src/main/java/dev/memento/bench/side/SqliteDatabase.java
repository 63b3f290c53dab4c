package dev.memento.bench.side;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.LongUnaryOperator;
import org.sqlite.SQLiteConfig.SynchronousMode;

/**
 * One table in SQLite, keyed by its B-tree's own row id. SQLite has one writer at a time, so the
 * threads share a connection by a lock, rather than sleep in its busy handler.
 */
final class SqliteDatabase implements Database {
  private final Connection connection;
  private final int rows;
  private final PreparedStatement begin;
  private final PreparedStatement commit;
  private final PreparedStatement insert;
  private final PreparedStatement delete;
  private final PreparedStatement select;
  private final PreparedStatement update;
  private final PreparedStatement add;

  SqliteDatabase(Path dir, int rows, SynchronousMode sync) throws SQLException {
    this.rows = rows;
    connection = Sqlite.open(dir, sync);
    Sqlite.execute(
        connection,
        "CREATE TABLE IF NOT EXISTS data (id INTEGER PRIMARY KEY, value INTEGER NOT NULL)");
    begin = connection.prepareStatement("BEGIN");
    commit = connection.prepareStatement("COMMIT");
    insert = connection.prepareStatement("INSERT OR REPLACE INTO data VALUES (?1, ?2)");
    delete = connection.prepareStatement("DELETE FROM data WHERE id = ?1");
    select = connection.prepareStatement("SELECT value FROM data WHERE id = ?1");
    update = connection.prepareStatement("UPDATE data SET value = ?2 WHERE id = ?1");
    add =
        connection.prepareStatement(
            "UPDATE data SET value = value + ?2 WHERE id = ?1 AND value + ?2 >= 0");
    // The driver's auto-commit adds statements to each of ours. Once the transaction that this
    // begins is ended, SQLite's own applies.
    connection.setAutoCommit(false);
    commit.executeUpdate();
  }

  @Override
  public synchronized void put(int thread, long key, long value) throws SQLException {
    execute(insert, key, value);
  }

  @Override
  public synchronized void remove(int thread, long key) throws SQLException {
    delete.setLong(1, key);
    delete.executeUpdate();
  }

  @Override
  public synchronized long get(int thread, long key) throws SQLException {
    select.setLong(1, key);
    try (ResultSet row = select.executeQuery()) {
      return row.next() ? row.getLong(1) : NONE;
    }
  }

  @Override
  public void openAccounts(long cents) throws SQLException {
    load(LongUnaryOperator.identity(), cents);
  }

  @Override
  public synchronized void transfer(int thread, int from, int to, long cents) throws SQLException {
    begin.executeUpdate();
    if (execute(add, from, -cents) == 1) {
      execute(add, to, cents);
    }
    commit.executeUpdate();
  }

  @Override
  public long balance(int account) throws SQLException {
    return get(0, account);
  }

  @Override
  public void subscribe(LongUnaryOperator numbers) throws SQLException {
    load(numbers, 0);
  }

  @Override
  public synchronized void relocate(int thread, long number, long location) throws SQLException {
    execute(update, number, location);
  }

  @Override
  public long location(long number) throws SQLException {
    return get(0, number);
  }

  @Override
  public synchronized void sync() throws SQLException {
    Sqlite.execute(connection, "PRAGMA wal_checkpoint");
  }

  String pragma(String name) throws SQLException {
    return Sqlite.pragma(connection, name);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  private synchronized void load(LongUnaryOperator ids, long value) throws SQLException {
    begin.executeUpdate();
    for (int row = 0; row < rows; row++) {
      execute(insert, ids.applyAsLong(row), value);
    }
    commit.executeUpdate();
  }

  /** Returns the number of rows changed. */
  private static int execute(PreparedStatement statement, long id, long value) throws SQLException {
    statement.setLong(1, id);
    statement.setLong(2, value);
    return statement.executeUpdate();
  }
}
