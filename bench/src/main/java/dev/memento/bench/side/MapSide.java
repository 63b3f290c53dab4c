package dev.memento.bench.side;

import dev.memento.Durability;

/** The maps that are measured. */
public enum MapSide implements Side {
  PMEM("Memento, persistent memory", Home.MEMORY),
  LLPL("LLPL ConcurrentLongART", Home.MEMORY),
  PROCESS_SAFE("Memento, PROCESS_SAFE", Home.MEMORY),
  CHRONICLE("Chronicle Map", Home.MEMORY),
  CONCURRENT_HASH_MAP("ConcurrentHashMap", Home.MEMORY),
  POWER_SAFE("Memento, POWER_SAFE", Home.DISK),
  BUFFERED("Memento, BUFFERED", Home.DISK),
  ROCKSDB_SYNC("RocksDB with sync", Home.DISK),
  ROCKSDB_NO_SYNC("RocksDB without sync", Home.DISK),
  ROCKSDB_MANUAL_FLUSH("RocksDB, manual WAL flush", Home.DISK);

  private final String label;
  private final Home home;

  MapSide(String label, Home home) {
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
    return this == PMEM;
  }

  @Override
  public boolean buffers() {
    return this == BUFFERED || this == ROCKSDB_NO_SYNC || this == ROCKSDB_MANUAL_FLUSH;
  }

  @Override
  public LongMap open(Room room) throws Exception {
    return switch (this) {
      case PMEM -> new MementoMap(room.emulatedPmem(), room.threads());
      case LLPL -> new LlplMap(room);
      case PROCESS_SAFE -> new MementoMap(room.pool(Durability.PROCESS_SAFE), room.threads());
      case CHRONICLE -> new ChronicleLongMap(room);
      case CONCURRENT_HASH_MAP -> new VolatileMap();
      case POWER_SAFE -> new MementoMap(room.pool(Durability.POWER_SAFE), room.threads());
      case BUFFERED -> new MementoMap(room.pool(Durability.BUFFERED), room.threads());
      case ROCKSDB_SYNC -> new RocksMap(room.dir(), RocksMap.Log.SYNCED);
      case ROCKSDB_NO_SYNC -> new RocksMap(room.dir(), RocksMap.Log.WRITTEN);
      case ROCKSDB_MANUAL_FLUSH -> new RocksMap(room.dir(), RocksMap.Log.BUFFERED);
    };
  }
}
