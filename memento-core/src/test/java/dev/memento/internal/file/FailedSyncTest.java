package dev.memento.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.error.MementoException;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.log.Device;
import dev.memento.internal.log.LogPolicy;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Structure;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A pool that has no log to repair it is not trusted after a failed sync, even in the same boot.
 */
class FailedSyncTest {
  @TempDir Path folder;

  @Test
  void aProcessSafePoolIsRefusedUntilSalvagedWhetherItIsClosedOrKilled() throws IOException {
    Path closed = closedPool();
    OwnedFile file = OwnedFile.open(closed);
    Engine engine = open(file);
    file.close(); // Fails the next force.
    assertThatThrownBy(engine::sync).isInstanceOf(MementoException.class);
    Path killed = Files.copy(closed, folder.resolve("killed.pool"));
    assertThatThrownBy(engine::close).isInstanceOf(MementoException.class);

    for (Path path : new Path[] {closed, killed}) {
      for (Durability durability : Durability.values()) {
        assertThatThrownBy(Pool.builder(path).durability(durability)::open)
            .isInstanceOf(PoolCorruptException.class)
            .hasMessageContainingAll("a sync failed", "salvage");
      }
      try (Pool pool = Pool.builder(path).salvage().open()) {
        assertThat(PersistentLong.open(pool, "n").get()).isEqualTo(7);
      }
    }
  }

  @Test
  void everyCallFailsAfterwardsAndAWaitingOneToo() throws Exception {
    OwnedFile file = OwnedFile.open(closedPool());
    Pool pool = poolOf(open(file));
    PersistentLong number = PersistentLong.open(pool, "n");
    Structure empty =
        pool.structure("e", new Kind("e", 1, ""), step -> step.allocate(new Shape(1, 0, 0)));
    FutureTask<Object> waiting =
        new FutureTask<>(
            () ->
                empty.step(
                    step -> {
                      while (true) {
                        step.awaitChange(Long.MAX_VALUE);
                      }
                    }));
    Thread waiter = new Thread(waiting);
    waiter.setDaemon(true);
    waiter.start();
    while (waiter.isAlive() && waiter.getState() != Thread.State.TIMED_WAITING) {
      Thread.sleep(1);
    }
    file.close();
    assertThatThrownBy(pool::sync).isInstanceOf(MementoException.class);

    Path backup = folder.resolve("backup");
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(
            number::get,
            pool::whenDurable,
            () -> pool.backup(backup),
            () -> waiting.get(1, TimeUnit.MINUTES),
            pool::close)) {
      assertThatThrownBy(call).hasMessageContaining("to its disk failed");
    }
    assertThat(backup).doesNotExist();
  }

  @Test
  void aPoolThatFailsWhileItIsOpenedStaysClosed() throws IOException {
    Path path = closedPool();
    OwnedFile file = OwnedFile.open(path);
    FileMedium medium = mediumOn(file);
    file.close();
    assertThatThrownBy(() -> Engine.open(medium, settings(false)))
        .hasMessageContaining("to its disk failed");

    try (Pool pool = Pool.open(path)) {
      assertThat(PersistentLong.open(pool, "n").get()).isEqualTo(7);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void salvageWritesEveryPageAgainAndThenSyncs(boolean logged) throws IOException {
    Path path = closedPool();
    OwnedFile file = OwnedFile.open(path);
    Engine failed = open(file);
    long bytes = failed.heapBytes();
    file.close();
    assertThatThrownBy(failed::close).isInstanceOf(MementoException.class);

    BitSet written = new BitSet();
    BitSet synced = new BitSet();
    Device device =
        Spy.on(
            FileMedium.open(path, FileMedium.Mode.PROCESS_SAFE),
            (method, arguments) -> {
              if (method.equals("put")) {
                int start = Math.toIntExact((long) arguments[0]);
                written.set(start, start + (int) arguments[3]);
              } else if (method.equals("sync")) {
                synced.or(written);
              }
            });
    LogPolicy policy = new LogPolicy(true, 1 << 20, Settings.LARGEST, LogPolicy.SHADOW);
    Engine salvaged =
        Engine.open(logged ? Engine.logTo(device, settings(true), policy) : device, settings(true));
    long durable = synced.nextClearBit(0);
    salvaged.close();
    assertThat(durable).isEqualTo(bytes);
  }

  private Path closedPool() {
    Path path = folder.resolve("closed.pool");
    try (Pool pool = Pool.open(path)) {
      PersistentLong.open(pool, "n").set(7);
    }
    return path;
  }

  private static Pool poolOf(Engine engine) throws ReflectiveOperationException {
    Constructor<Pool> constructor = Pool.class.getDeclaredConstructor(Engine.class);
    constructor.setAccessible(true);
    return constructor.newInstance(engine);
  }

  private static Engine open(OwnedFile file) throws IOException {
    return Engine.open(mediumOn(file), settings(false));
  }

  private static FileMedium mediumOn(OwnedFile file) throws IOException {
    return new FileMedium(
        "closed.pool", file, new JdkMapper(file.channel()), FileMedium.Mode.PROCESS_SAFE);
  }

  private static Settings settings(boolean salvage) {
    return new Settings(Settings.INITIAL, Settings.LARGEST, salvage, HeapPolicy.DEFAULT);
  }
}
