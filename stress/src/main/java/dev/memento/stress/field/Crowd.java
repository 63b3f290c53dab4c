package dev.memento.stress.field;

import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.procedures.Procedure;
import dev.memento.procedures.Procedures;
import dev.memento.stress.harness.Jdks;
import dev.memento.stress.harness.Jvm;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/**
 * Short-lived threads, on the newest JDK. Platform threads come a few at a time, spread over the
 * modes. Virtual ones come all at once in each mode, and make the pool grow. Then pairs of threads
 * call a procedure, virtual ones if the JDK has them.
 */
@Command(name = "field crowd")
final class Crowd extends FieldCheck {
  static final int FIRST_WITH_VIRTUAL_THREADS = 21;

  private static final int ITEM = 200;
  private static final int LANES = 4;

  /** What a few sessions hold back, however many threads have used them. */
  private static final long SLACK_BYTES = 512 << 10;

  private final int platform;
  private final int virtual;
  private final List<Mode> modes;

  Crowd(int platform, int virtual, List<Mode> modes) {
    this.modes = modes;
    this.platform = platform;
    this.virtual = virtual;
  }

  @Override
  public String run(Trial trial) throws IOException, InterruptedException {
    Path file = trial.folder().resolve("crowd.pool");
    List<String> args =
        Stream.concat(Stream.of(file, platform, virtual), modes.stream())
            .map(String::valueOf)
            .toList();
    ProcessBuilder child = Jvm.child(trial.folder(), Children.QUICK_START, Crowd.class, args);
    child.command().set(0, Jdks.newest().resolve("bin/java").toString());
    return Children.summary(child, trial);
  }

  /** Takes a file, the two numbers of threads, and modes. */
  public static void main(String[] args) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    Path file = Path.of(args[0]);
    int release = Runtime.version().feature();
    int platform = Integer.parseInt(args[1]);
    int virtual = release >= FIRST_WITH_VIRTUAL_THREADS ? Integer.parseInt(args[2]) : 0;
    List<Mode> modes = Stream.of(args).skip(3).map(Mode::valueOf).toList();
    for (Mode mode : modes) {
      try (Pool pool = mode.open(file)) {
        System.out.println("platform threads, " + mode);
        checkForgotten(fewAtATime(pool, platform / modes.size()), LANES);
        System.out.println("virtual threads, " + mode);
        checkForgotten(allAtOnce(pool, virtual), LANES);
        System.out.println("procedures, " + mode);
        List<Reference<Thread>> callers =
            callInPairs(pool, virtual > 0, (virtual > 0 ? virtual : platform / modes.size()) / 10);
        checkForgotten(callers, pool.stats().workers());
      }
      Files.delete(file);
    }
    System.out.printf(
        "%,d platform threads, and %,d virtual ones in each mode, on Java %d%n",
        platform, virtual, release);
  }

  /** Each thread takes over a worker that the one before it left open. */
  private static List<Reference<Thread>> fewAtATime(Pool pool, int count)
      throws InterruptedException {
    List<Bag> bags = Bag.all(pool);
    long before = pool.stats().usedBytes();
    List<Reference<Thread>> ended = new ArrayList<>();
    for (int first = 0; first < count; first += LANES) {
      List<Thread> threads = new ArrayList<>();
      for (int number = first; number < first + LANES; number++) {
        Bag bag = bags.get(number % bags.size());
        byte[] item = Bag.item(number, ITEM);
        String name = "lane " + number % LANES;
        threads.add(new Thread(() -> passThrough(bag, item, pool.worker(name))));
      }
      threads.forEach(Thread::start);
      ended.addAll(join(threads));
      if (first % 1_000 == 0) {
        System.out.println(first + " platform threads");
      }
    }
    long rise = pool.stats().usedBytes() - before;
    Verify.that(rise <= SLACK_BYTES, "The used bytes rose", rise);
    return ended;
  }

  private static void passThrough(Bag bag, byte[] item, Worker worker) {
    worker.run(worker.nextId(), m -> bag.add(item, m));
    Verify.equal("The item", bag.remove(item), Bag.numberOf(item));
  }

  private static List<Reference<Thread>> allAtOnce(Pool pool, int count)
      throws ReflectiveOperationException, InterruptedException {
    if (count == 0) {
      return List.of();
    }
    // The set is a list, and so for few elements.
    List<Bag> bags = Bag.all(pool).stream().filter(bag -> !bag.name().equals("set")).toList();
    CompletableFuture<Boolean> go = new CompletableFuture<>();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Bag bag = bags.get(i % bags.size());
      int number = i / bags.size();
      Runnable work =
          () -> {
            go.join();
            bag.add(Bag.item(number, ITEM));
          };
      threads.add(start(true, work));
    }
    go.complete(true);
    List<Reference<Thread>> ended = join(threads);
    int added = bags.stream().mapToInt(Bag::size).sum();
    Verify.equal("The number of items", added, count);
    return ended;
  }

  /** Two threads make each request, under one key. It must have one effect and one result. */
  private static List<Reference<Thread>> callInPairs(Pool pool, boolean virtual, int keys)
      throws ReflectiveOperationException, InterruptedException {
    PersistentLong total = PersistentLong.open(pool, "total");
    Procedure<Long, Long> add =
        Procedures.open(pool, "counter").define("add", Codec.LONG, Codec.LONG, total::addAndGet);
    long[] results = new long[2 * keys];
    int atOnce = virtual ? results.length : LANES;
    List<Reference<Thread>> ended = new ArrayList<>();
    for (int first = 0; first < results.length; first += atOnce) {
      CompletableFuture<Boolean> go = new CompletableFuture<>();
      List<Thread> threads = new ArrayList<>();
      for (int i = first; i < Math.min(first + atOnce, results.length); i++) {
        int caller = i;
        threads.add(
            start(
                virtual,
                () -> {
                  go.join();
                  results[caller] = add.call("key " + caller / 2, 1L);
                }));
      }
      go.complete(true);
      ended.addAll(join(threads));
    }
    for (int key = 0; key < keys; key++) {
      Verify.equal("A repeat's result", results[2 * key + 1], results[2 * key]);
    }
    Verify.equal("The number of effects", total.get(), (long) keys);
    return ended;
  }

  private static Thread start(boolean virtual, Runnable work) throws ReflectiveOperationException {
    if (virtual) {
      return (Thread)
          Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, work);
    }
    Thread thread = new Thread(work);
    thread.start();
    return thread;
  }

  private static List<Reference<Thread>> join(List<Thread> threads) throws InterruptedException {
    List<Reference<Thread>> ended = new ArrayList<>();
    for (Thread thread : threads) {
      thread.join();
      ended.add(new WeakReference<>(thread));
    }
    return ended;
  }

  /** Each open worker remembers its last thread, and the JVM lets go of threads a little late. */
  private static void checkForgotten(List<Reference<Thread>> ended, int workers)
      throws InterruptedException {
    for (int attempt = 1; ; attempt++) {
      System.gc();
      long kept = ended.stream().filter(thread -> !thread.refersTo(null)).count();
      if (kept <= workers + LANES) {
        return;
      }
      Verify.that(attempt < 50, "Threads that have ended are still reachable", kept);
      Thread.sleep(100);
    }
  }
}
