package dev.memento.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.error.MementoException;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A pool that has no log to repair it is not trusted after a failed sync, even in the same boot.
 */
class FailedSyncTest {
  @TempDir Path folder;

  @Test
  void aProcessSafePoolIsRefusedUntilSalvagedWhetherItIsClosedOrKilled() throws IOException {
    Path closed = folder.resolve("closed.pool");
    try (Pool pool = Pool.open(closed)) {
      PersistentLong.open(pool, "n").set(7);
    }
    OwnedFile file = OwnedFile.open(closed);
    Engine engine =
        Engine.open(
            new FileMedium(
                "closed.pool", file, new JdkMapper(file.channel()), FileMedium.Mode.PROCESS_SAFE),
            new Settings(Settings.INITIAL, Settings.LARGEST, false, HeapPolicy.DEFAULT));
    file.channel().close(); // Fails the next force.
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
}
