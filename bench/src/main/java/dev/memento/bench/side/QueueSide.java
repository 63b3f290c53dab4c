package dev.memento.bench.side;

import dev.memento.Durability;
import dev.memento.collections.QueueAlgorithm;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jctools.queues.MpmcArrayQueue;
import org.jspecify.annotations.Nullable;

/** The queues that are measured. */
public enum QueueSide {
  PMEM("Memento, persistent memory", Home.MEMORY),
  TRANSFORMED("Transformed queue", Home.MEMORY),
  PMDK("PMDK queue", Home.MEMORY),
  PROCESS_SAFE("Memento, PROCESS_SAFE", Home.MEMORY),
  CHRONICLE("Chronicle Queue", Home.MEMORY),
  CONCURRENT_LINKED_QUEUE("ConcurrentLinkedQueue", Home.MEMORY),
  JCTOOLS("JCTools MpmcArrayQueue", Home.MEMORY),
  POWER_SAFE("Memento, POWER_SAFE", Home.DISK),
  SQLITE("SQLite WAL, full sync", Home.DISK);

  private final String label;
  private final Home home;

  QueueSide(String label, Home home) {
    this.label = label;
    this.home = home;
  }

  /** Returns its name in a report. */
  public String label() {
    return label;
  }

  /** Returns where its files go. */
  public Home home() {
    return home;
  }

  /** Opens the queue, or creates it. A null algorithm means the default; peers ignore it. */
  public LongQueue open(Room room, @Nullable QueueAlgorithm algorithm) throws Exception {
    int threads = room.threads();
    return switch (this) {
      case PMEM -> new MementoQueue(room.emulatedPmem(), threads, algorithm);
      case TRANSFORMED -> new TransformedQueue(room);
      case PMDK -> new PmdkQueue(room);
      case PROCESS_SAFE -> new MementoQueue(room.pool(Durability.PROCESS_SAFE), threads, algorithm);
      case CHRONICLE -> new ChronicleLongQueue(room);
      case CONCURRENT_LINKED_QUEUE -> new VolatileQueue(new ConcurrentLinkedQueue<>());
      case JCTOOLS -> new VolatileQueue(new MpmcArrayQueue<>(room.entries()));
      case POWER_SAFE -> new MementoQueue(room.pool(Durability.POWER_SAFE), threads, algorithm);
      case SQLITE -> new SqliteQueue(room.dir(), threads);
    };
  }
}
