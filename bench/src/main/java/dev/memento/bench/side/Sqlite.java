package dev.memento.bench.side;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.sqlite.SQLiteConfig;

/** What SQLite's sides share. */
final class Sqlite {
  private static final int CACHE_KIB = 64 << 10;

  private Sqlite() {}

  /** Opens a database in WAL mode, or creates it. */
  static Connection open(Path dir, SQLiteConfig.SynchronousMode sync) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    config.setSynchronous(sync);
    config.setLockingMode(SQLiteConfig.LockingMode.EXCLUSIVE); // A pool, too, has one owner.
    config.setCacheSize(-CACHE_KIB); // A positive size would count pages.
    config.setGetGeneratedKeys(false); // Or the driver follows each insert with a query.
    return config.createConnection("jdbc:sqlite:" + dir.resolve("bench.db").toUri());
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Returns a setting as SQLite itself reports it. */
  static String pragma(Connection connection, String name) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("PRAGMA " + name)) {
      return row.getString(1);
    }
  }
}
