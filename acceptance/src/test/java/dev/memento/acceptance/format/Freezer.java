package dev.memento.acceptance.format;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.Pool;
import dev.memento.internal.file.FileMedium;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Persistence;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import dev.memento.testkit.simulation.Pools;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;

/** A medium that stops threads for good, each just after its CAS has put a claim into a cell. */
final class Freezer implements InvocationHandler {
  /** A boot that the machine which opens the pool is not in, but for a chance of 2^-38. */
  private static final long BOOT = 1;

  private final Medium file;
  private final Persistence persistence;
  private final Set<Thread> armed = ConcurrentHashMap.newKeySet();
  private final Map<Long, Long> claims = new ConcurrentHashMap<>();
  private final Semaphore frozen = new Semaphore(0);

  Freezer(Path path, Persistence persistence) {
    file = FileMedium.open(path, FileMedium.Mode.PROCESS_SAFE);
    this.persistence = persistence;
  }

  Pool open() {
    var medium =
        (Medium)
            Proxy.newProxyInstance(
                Medium.class.getClassLoader(), new Class<?>[] {Medium.class}, this);
    return Pools.of(
        Engine.open(
            medium, new Settings(Settings.INITIAL, Settings.LARGEST, false, HeapPolicy.DEFAULT)));
  }

  /** Has this thread stop at its next claim. */
  void arm() {
    armed.add(Thread.currentThread());
  }

  /** Runs work on a new thread until that has stopped, and checks that no claim has gone. */
  void freeze(String name, Callable<?> work) throws InterruptedException {
    FutureTask<?> task = new FutureTask<>(work);
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
    assertThat(frozen.tryAcquire(10, SECONDS))
        .as(() -> name + " stops at a claim: " + task)
        .isTrue();
    claims.forEach((cell, claim) -> assertThat(file.load(cell)).isEqualTo(claim));
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] args)
      throws ReflectiveOperationException {
    return switch (method.getName()) {
      case "persistence" -> persistence;
      case "bootId" -> BOOT;
      case "compareAndSet" -> compareAndSet((long) args[0], (long) args[1], (long) args[2]);
      default -> method.invoke(file, args);
    };
  }

  private boolean compareAndSet(long cell, long expected, long update) {
    boolean swapped = file.compareAndSet(cell, expected, update);
    boolean claimOrSigned = update >>> 62 == 0b10;
    if (swapped && claimOrSigned && cell >= Engine.HEAP && armed.contains(Thread.currentThread())) {
      claims.put(cell, update);
      frozen.release();
      new Semaphore(0).acquireUninterruptibly();
    }
    return swapped;
  }
}
