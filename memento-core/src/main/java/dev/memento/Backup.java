package dev.memento;

import dev.memento.error.MementoException;
import dev.memento.internal.file.DraftFile;
import dev.memento.internal.file.FileMedium;
import dev.memento.internal.pool.Engine;
import java.io.IOException;
import java.nio.file.Path;

/** The work behind {@link Pool#backup}. It reads the pool's memory, and never opens its file. */
final class Backup {
  private Backup() {}

  static void write(Engine engine, Path target) {
    engine.sessions().checkOpen();
    engine.sessions().checkOutside("back up the pool");
    long began = System.nanoTime();
    try (DraftFile draft = DraftFile.create(target, engine.heapBytes())) {
      engine.copyTo(draft::write);
      Engine.detach(FileMedium.open(draft.path(), FileMedium.Mode.PROCESS_SAFE));
      draft.publish();
    } catch (IOException | MementoException e) {
      throw new MementoException(
          "Cannot back up " + engine.medium().name() + " to " + target + ": " + e.getMessage(), e);
    }
    long millis = (System.nanoTime() - began) / 1_000_000;
    engine.monitor().log(() -> "backed up to " + target + " in " + millis + " ms");
  }
}
