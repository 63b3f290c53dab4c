package dev.memento.bench.recovery;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.PoolStats;
import dev.memento.RecoveryReport.Cause;
import dev.memento.bench.workload.Keys;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The JVM that is measured. It does one job on a map whose entries are numbered from 0, and prints
 * lines of numbers. Times are in nanoseconds.
 */
final class Subject {
  enum Job {
    /** Rewrites some entries, and adds more until it is killed. Prints each size that is safe. */
    LOAD,

    /** Checks for at least so many entries. Prints the time to open, the size, and two of bytes. */
    RECOVER,

    /** The same, and checks each entry, which takes far longer than recovery. */
    RECOVER_AND_ITERATE,

    /** Opens and closes so many times. Prints the first time to open, and the median. */
    REOPEN,

    /** Prints the time of a backup, and the count and the longest of the puts during and after. */
    BACK_UP
  }

  private static final int ACKNOWLEDGED_EVERY = 10_000;
  private static final int REWRITTEN_FRACTION = 20;

  private final Path path;
  private final Durability durability;

  private Subject(Path path, Durability durability) {
    this.path = path;
    this.durability = durability;
  }

  public static void main(String[] arguments) throws IOException {
    Subject subject = new Subject(Path.of(arguments[1]), Durability.valueOf(arguments[2]));
    int number = Integer.parseInt(arguments[3]);
    switch (Job.valueOf(arguments[0])) {
      case LOAD -> subject.load();
      case RECOVER -> subject.recover(number, map -> {});
      case RECOVER_AND_ITERATE -> subject.recover(number, Subject::checkEntries);
      case REOPEN -> subject.reopen(number);
      case BACK_UP -> subject.backUp();
    }
  }

  private void load() {
    Pool pool = open();
    PersistentMap<Long, Long> map = mapOf(pool);
    long size = map.size();
    for (long index = 0; index < size; index += REWRITTEN_FRACTION) {
      map.put(Keys.key(index), index);
    }
    while (!System.out.checkError()) { // Ends by itself only if nobody is listening any more.
      for (int i = 0; i < ACKNOWLEDGED_EVERY; i++, size++) {
        map.put(Keys.key(size), size);
      }
      long safe = size;
      var unused = pool.whenDurable().thenRun(() -> print(safe));
    }
  }

  private void recover(int acknowledged, Consumer<Map<Long, Long>> audit) {
    long began = System.nanoTime();
    try (Pool pool = open()) {
      long nanos = readyAfter(began, pool, Cause.CRASHED);
      PersistentMap<Long, Long> map = mapOf(pool);
      check(map.size() >= acknowledged, "only " + map.size() + " of " + acknowledged + " are left");
      audit.accept(map);
      PoolStats stats = pool.stats();
      print(nanos, map.size(), stats.fileBytes(), stats.recovery().replayedLogBytes());
    }
  }

  private void reopen(int times) {
    long[] nanos = new long[times];
    for (int i = 0; i < times; i++) {
      long began = System.nanoTime();
      try (Pool pool = open()) {
        nanos[i] = readyAfter(began, pool, Cause.CLOSED);
      }
    }
    long first = nanos[0];
    Arrays.sort(nanos);
    print(first, nanos[times / 2]);
  }

  private void backUp() throws IOException {
    Path copy = path.resolveSibling("backup");
    int size;
    try (Pool pool = open()) {
      PersistentMap<Long, Long> map = mapOf(pool);
      size = map.size();
      rewriteUntil(map, after(TimeUnit.MICROSECONDS.toNanos(size / 4))); // To warm up.
      long began = System.nanoTime();
      Puts during = rewriteUntil(map, CompletableFuture.runAsync(() -> pool.backup(copy)));
      long nanos = System.nanoTime() - began;
      Puts after = rewriteUntil(map, after(nanos));
      print(nanos, during.count, during.longest, after.count, after.longest);
    }
    try (Pool restored = Pool.open(copy)) {
      check(mapOf(restored).size() == size, "the backup has another size");
    }
    Files.delete(copy);
  }

  private record Puts(long count, long longest) {}

  private static Puts rewriteUntil(Map<Long, Long> map, CompletableFuture<?> end) {
    long size = map.size();
    long count = 0;
    long longest = 0;
    for (long last = System.nanoTime(); !end.isDone(); count++) {
      long index = Math.floorMod(Keys.key(last), size);
      map.put(Keys.key(index), index);
      long now = System.nanoTime();
      longest = Math.max(longest, now - last);
      last = now;
    }
    end.join();
    return new Puts(count, longest);
  }

  private static CompletableFuture<Boolean> after(long nanos) {
    return new CompletableFuture<Boolean>().completeOnTimeout(true, nanos, TimeUnit.NANOSECONDS);
  }

  /** Throws unless iteration gives each entry below the size, once. */
  private static void checkEntries(Map<Long, Long> map) {
    int size = map.size();
    BitSet seen = new BitSet(size);
    map.forEach(
        (key, index) -> {
          if (index < 0 || index >= size || key != Keys.key(index) || seen.get(index.intValue())) {
            throw new IllegalStateException("entry " + index + " is wrong or repeated");
          }
          seen.set(index.intValue());
        });
    check(seen.cardinality() == size, "iteration gives " + seen.cardinality() + " of " + size);
  }

  /** Returns the time until a first lookup has been answered. */
  private static long readyAfter(long began, Pool pool, Cause expected) {
    Long first = mapOf(pool).get(Keys.key(0));
    long nanos = System.nanoTime() - began;
    check(first != null, "the first entry is lost");
    check(pool.stats().recovery().cause() == expected, "the pool was not left " + expected);
    return nanos;
  }

  private Pool open() {
    return Pool.builder(path).durability(durability).open();
  }

  private static PersistentMap<Long, Long> mapOf(Pool pool) {
    return PersistentMap.open(pool, "map", Codec.LONG, Codec.LONG);
  }

  private static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }

  private static void print(long... numbers) {
    System.out.println(
        Arrays.stream(numbers).mapToObj(Long::toString).collect(Collectors.joining(" ")));
  }
}
