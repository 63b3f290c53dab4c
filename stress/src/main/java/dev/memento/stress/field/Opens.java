package dev.memento.stress.field;

import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.error.MementoException;
import dev.memento.internal.pool.Engine;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Opens and closes pools, each with opens that fail at every depth, and sees what Linux lists. */
@Command(name = "field opens")
final class Opens extends FieldCheck {
  private final int count;

  Opens(int count) {
    this.count = count;
  }

  @Override
  public String run(Trial trial) throws IOException, InterruptedException {
    Path folder = trial.folder().toRealPath();
    List<Mode> modes = Mode.available();
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    List<Pool> closed = new ArrayList<>(); // Kept, so that no collection can do the releasing.
    for (int i = 0; i < count; i++) {
      Mode mode = modes.get(i % modes.size());
      Path file = folder.resolve(i + ".pool");
      try (Pool pool = mode.open(file)) {
        closed.add(pool);
        PersistentLong.open(pool, "n").set(i);
        Verify.that(mappingsIn(folder) > 0 && descriptorsIn(folder) > 0, "Linux lists nothing");
        refused(mode, file);
      }
      refused(mode, folder);
      try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
        bytes.seek(Engine.HEAP);
        bytes.write(new byte[MIB]);
        refused(mode, file); // Late, when the log has its threads.
        bytes.setLength(MIB);
        refused(mode, file);
      }
      Verify.equal("The number of mappings", mappingsIn(folder), 0L);
      Verify.equal("The number of descriptors", descriptorsIn(folder), 0L);
      Files.delete(file);
      trial.report((i + 1) + " pools");
    }
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (!before.contains(thread) && thread.getName().startsWith("memento")) {
        trial.report("waiting for the end of " + thread);
        thread.join();
      }
    }
    return "%,d pools and %,d failed opens left no mapping, descriptor or thread"
        .formatted(closed.size(), 4 * count);
  }

  private static void refused(Mode mode, Path path) {
    try {
      mode.open(path).close();
    } catch (MementoException expected) {
      return;
    }
    throw new AssertionError(path + " was opened");
  }

  private static long mappingsIn(Path folder) throws IOException {
    try (Stream<String> lines = Files.lines(Path.of("/proc/self/maps"))) {
      return lines.filter(line -> line.contains(folder.toString())).count();
    }
  }

  private static long descriptorsIn(Path folder) throws IOException {
    long count = 0;
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      for (File descriptor : descriptors.map(Path::toFile).toList()) {
        count += descriptor.getCanonicalPath().startsWith(folder.toString()) ? 1 : 0;
      }
    }
    return count;
  }
}
