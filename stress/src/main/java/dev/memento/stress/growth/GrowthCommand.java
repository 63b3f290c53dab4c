package dev.memento.stress.growth;

import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Verify;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code ./memento stress growth}. */
@Command(
    name = "growth",
    mixinStandardHelpOptions = true,
    description =
        "Grows a map of longs from empty while it is read, then reopens it and checks every entry.")
public final class GrowthCommand implements Callable<Integer> {
  private static final int THREADS = 2;
  private static final int PROGRESS_EVERY = 5_000_000;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--entries",
      description = "How many; each takes up to 80 bytes of disk (default: ${DEFAULT-VALUE}).")
  private int entries = 1_000_000;

  @Option(names = "--dir", description = "Where to put the pool (default: ${DEFAULT-VALUE}).")
  private Path dir = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(names = "--mode", description = "${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  private Mode mode = Mode.PROCESS_SAFE;

  @Override
  public Integer call() throws IOException {
    if (entries < 1) {
      throw new ParameterException(spec.commandLine(), "--entries must be at least 1");
    }
    if (!Files.isDirectory(dir) || !Files.isWritable(dir)) {
      throw new ParameterException(spec.commandLine(), dir + " is not a writable folder");
    }
    Path file = Files.createTempFile(dir, "growth", ".pool");
    file.toFile().deleteOnExit();
    PrintWriter out = spec.commandLine().getOut();
    try (Pool pool = mode.open(file)) {
      long start = System.nanoTime();
      grow(map(pool), out);
      out.printf("Inserted %,d entries in %.1f s%n", entries, (System.nanoTime() - start) / 1e9);
    }
    try (Pool pool = mode.open(file)) {
      verify(map(pool));
      out.printf(
          "All are there. Bytes per entry: %.1f used, %.1f of file%n",
          (double) pool.stats().usedBytes() / entries, (double) Files.size(file) / entries);
    }
    return 0;
  }

  private void grow(Map<Long, Long> map, PrintWriter out) {
    IntStream.range(0, THREADS)
        .mapToObj(
            first ->
                CompletableFuture.runAsync(
                    () -> insertFrom(first, map, out), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    Verify.equal("The size", map.size(), entries);
  }

  private void insertFrom(int first, Map<Long, Long> map, PrintWriter out) {
    for (long key = first; key < entries; key += THREADS) {
      Verify.equal("The value of a new key", map.put(key, ~key), null);
      long earlier = key / THREADS / 2 * THREADS + first;
      Verify.equal("The value of an earlier key", map.get(earlier), ~earlier);
      if (key > 0 && key % PROGRESS_EVERY == 0) {
        out.printf("About %,d%n", key);
      }
    }
  }

  private void verify(Map<Long, Long> map) {
    Verify.equal("The size after reopening", map.size(), entries);
    BitSet seen = new BitSet(entries);
    map.forEach(
        (key, value) -> {
          Verify.that(key >= 0 && key < entries && value == ~key, "A wrong entry", key, value);
          Verify.that(!seen.get(key.intValue()), "A key came twice", key);
          seen.set(key.intValue());
        });
    Verify.equal("The number of keys iterated", seen.cardinality(), entries);
  }

  private static Map<Long, Long> map(Pool pool) {
    return PersistentMap.open(pool, "growth", Codec.LONG, Codec.LONG);
  }
}
