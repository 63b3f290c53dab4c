package dev.memento.bench.side;

import static dev.memento.bench.side.MementoDatabase.Call.PLAIN;
import static dev.memento.bench.side.MementoDatabase.Call.STEP;

import dev.memento.Durability;
import dev.memento.transactions.Concurrency;
import org.sqlite.SQLiteConfig.SynchronousMode;

/** The transactions that are measured. */
public enum DatabaseSide implements Side {
  TML("Memento, persistent memory, TML", Home.MEMORY),
  NOREC("Memento, persistent memory, NOREC", Home.MEMORY),
  LOCKS("Memento, persistent memory, LOCKS", Home.MEMORY),
  NOREC_STEP("Memento, persistent memory, NOREC as a step", Home.MEMORY),
  LLPL("LLPL", Home.MEMORY),
  PROCESS_SAFE("Memento, PROCESS_SAFE, NOREC", Home.DISK),
  BUFFERED("Memento, BUFFERED, NOREC", Home.DISK),
  SQLITE_NORMAL("SQLite WAL, normal sync", Home.DISK),
  POWER_SAFE("Memento, POWER_SAFE, NOREC", Home.DISK),
  SQLITE_FULL("SQLite WAL, full sync", Home.DISK);

  private final String label;
  private final Home home;

  DatabaseSide(String label, Home home) {
    this.label = label;
    this.home = home;
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public Home home() {
    return home;
  }

  @Override
  public boolean hasFences() {
    return home == Home.MEMORY && this != LLPL;
  }

  @Override
  public boolean buffers() {
    return this == BUFFERED || this == SQLITE_NORMAL;
  }

  /** Opens a database without rows. */
  @Override
  public Database open(Room room) throws Exception {
    return open(room, 0);
  }

  /** Opens a database that has a row for each of the room's entries. */
  public Database openWithRows(Room room) throws Exception {
    return open(room, room.entries());
  }

  private Database open(Room room, int rows) throws Exception {
    return switch (this) {
      case TML -> onPmem(room, rows, Concurrency.TML, PLAIN);
      case NOREC -> onPmem(room, rows, Concurrency.NOREC, PLAIN);
      case LOCKS -> onPmem(room, rows, Concurrency.LOCKS, PLAIN);
      case NOREC_STEP -> onPmem(room, rows, Concurrency.NOREC, STEP);
      case LLPL -> new LlplDatabase(room, rows);
      case PROCESS_SAFE -> onDisk(room, rows, Durability.PROCESS_SAFE);
      case BUFFERED -> onDisk(room, rows, Durability.BUFFERED);
      case SQLITE_NORMAL -> new SqliteDatabase(room.dir(), rows, SynchronousMode.NORMAL);
      case POWER_SAFE -> onDisk(room, rows, Durability.POWER_SAFE);
      case SQLITE_FULL -> new SqliteDatabase(room.dir(), rows, SynchronousMode.FULL);
    };
  }

  private static Database onPmem(
      Room room, int rows, Concurrency concurrency, MementoDatabase.Call call) {
    return new MementoDatabase(room.emulatedPmem(), room.threads(), rows, concurrency, call);
  }

  private static Database onDisk(Room room, int rows, Durability durability) {
    return new MementoDatabase(
        room.pool(durability), room.threads(), rows, Concurrency.NOREC, PLAIN);
  }
}
