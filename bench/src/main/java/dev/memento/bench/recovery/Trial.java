package dev.memento.bench.recovery;

import dev.memento.Durability;
import dev.memento.bench.recovery.Subject.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One pool of one size on one medium, and all that has been measured on it. */
final class Trial {
  /** A medium, and the modes in which a pool on it is filled and opened. */
  enum Medium {
    MAPPING("PROCESS_SAFE", Durability.PROCESS_SAFE, Durability.PROCESS_SAFE),
    LOG("the log", Durability.BUFFERED, Durability.POWER_SAFE);

    final String label;
    final Durability filling;
    final Durability opening;

    Medium(String label, Durability filling, Durability opening) {
      this.label = label;
      this.filling = filling;
      this.opening = opening;
    }
  }

  /** A backup, and one writer's puts during it and during as long a time after it. */
  record Backup(long nanos, long puts, long longestPut, long putsAfter, long longestPutAfter) {}

  final Medium medium;
  final int entries;
  final List<Long> recoveries = new ArrayList<>();
  final List<Long> coldReopens = new ArrayList<>();
  final List<Long> warmReopens = new ArrayList<>();

  /** The most seen in any round. */
  double bytesPerEntry;

  long replayedLogBytes;

  private final Path path;

  Trial(Medium medium, int entries, Path folder) {
    this.medium = medium;
    this.entries = entries;
    path = folder.resolve(medium + "-" + entries + ".pool");
  }

  /** Fills the pool if it is new, kills its writer, and recovers and checks it. */
  void killAndRecover(boolean iterate) throws IOException, InterruptedException {
    long acknowledged = 0;
    try (Child writer = new Child(Job.LOAD, path, medium.filling, 0)) {
      while (acknowledged < entries) {
        acknowledged = writer.nextLine()[0];
      }
    }
    Job job = iterate ? Job.RECOVER_AND_ITERATE : Job.RECOVER;
    long[] line = Child.run(job, path, medium.opening, acknowledged);
    recoveries.add(line[0]);
    bytesPerEntry = Math.max(bytesPerEntry, (double) line[2] / line[1]);
    replayedLogBytes = Math.max(replayedLogBytes, line[3]);
  }

  void reopen(int times) throws IOException, InterruptedException {
    long[] line = Child.run(Job.REOPEN, path, medium.opening, times);
    coldReopens.add(line[0]);
    warmReopens.add(line[1]);
  }

  Backup backUp() throws IOException, InterruptedException {
    long[] line = Child.run(Job.BACK_UP, path, medium.filling, 0);
    return new Backup(line[0], line[1], line[2], line[3], line[4]);
  }
}
