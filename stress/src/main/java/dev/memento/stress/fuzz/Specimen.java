package dev.memento.stress.fuzz;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.error.MementoException;
import dev.memento.internal.file.FileMedium;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.log.Device;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import dev.memento.stress.harness.Verify;
import dev.memento.testkit.simulation.Pools;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The bytes of a sound pool with the {@link Contents}, laid out the same in each run. */
final class Specimen {
  private static final long MAX_SIZE = 4 << 20;

  final String name;
  final byte[] bytes;

  /** Where its log begins, or its end if it has none. */
  final int heapBytes;

  /** What each part gives while it is sound. */
  final Map<String, Reading> sound;

  private Specimen(String name, byte[] bytes, int heapBytes, Path file) throws IOException {
    this.name = name;
    this.bytes = bytes;
    this.heapBytes = heapBytes;
    try (Pool pool = open(Files.write(file, bytes), Durability.PROCESS_SAFE)) {
      sound = read(pool);
    }
    sound.forEach((part, it) -> Verify.that(!it.refused && !it.values.isEmpty(), "Unsound", part));
  }

  /** Returns one that was closed, one that was killed, and one that was killed with a log. */
  static List<Specimen> all(Path file) throws IOException {
    Files.deleteIfExists(file);
    Settings settings = new Settings(Settings.SMALLEST, MAX_SIZE, false, HeapPolicy.DEFAULT);
    byte[] killed;
    try (Pool pool = Pools.of(Engine.open(withFixedSeeds(file), settings))) {
      Contents.fill(pool);
      killed = Files.readAllBytes(file);
    }
    byte[] closed = Files.readAllBytes(file);
    byte[] logged;
    long logBytes;
    try (Pool pool = open(file, Durability.POWER_SAFE)) {
      Contents.addLatest(pool);
      logged = Files.readAllBytes(file);
      logBytes = pool.stats().logBytes();
    }
    return List.of(
        new Specimen("closed", closed, closed.length, file),
        new Specimen("killed", killed, killed.length, file),
        new Specimen("logged", logged, logged.length - (int) logBytes, file));
  }

  static Pool open(Path file, Durability durability) {
    return Pool.builder(file).durability(durability).maxSize(MAX_SIZE).open();
  }

  /** Runs each part's program. Anything but a {@link MementoException} passes through. */
  static Map<String, Reading> read(Pool pool) {
    Map<String, Reading> readings = new LinkedHashMap<>();
    Contents.PARTS.forEach(
        (part, program) -> {
          Reading reading = new Reading();
          try {
            program.accept(pool, reading);
          } catch (MementoException refusal) {
            reading.refused = true;
          }
          readings.put(part, reading);
        });
    return readings;
  }

  /** Returns the offsets of the words in a range that are in use, or just behind one that is. */
  List<Integer> wordsIn(int from, int to) {
    ByteBuffer words = ByteBuffer.wrap(bytes);
    return IntStream.iterate(from, at -> at < to, at -> at + Long.BYTES)
        .filter(at -> (words.getLong(at) | words.getLong(Math.max(0, at - Long.BYTES))) != 0)
        .boxed()
        .toList();
  }

  private static Medium withFixedSeeds(Path path) {
    Device file = FileMedium.open(path, FileMedium.Mode.PROCESS_SAFE);
    SplittableRandom seeds = new SplittableRandom(1);
    return (Medium)
        Proxy.newProxyInstance(
            Device.class.getClassLoader(),
            new Class<?>[] {Device.class},
            (proxy, method, args) ->
                method.getName().equals("randomSeed")
                    ? seeds.nextLong()
                    : method.invoke(file, args));
  }
}
