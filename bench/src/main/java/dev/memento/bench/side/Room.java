package dev.memento.bench.side;

import dev.memento.Durability;
import dev.memento.Pool;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a store is opened with.
 *
 * @param dir the folder for its files
 * @param threads how many threads may use it
 * @param entries the most that it will hold, for the sides that must be told
 * @param fences counts the fences of a pool on emulated persistent memory, if they are wanted
 */
public record Room(Path dir, int threads, int entries, @Nullable FenceCounter fences) {
  Pool pool(Durability durability) {
    return Pool.builder(poolFile()).durability(durability).open();
  }

  Pool emulatedPmem() {
    return fences == null ? Pool.builder(poolFile()).emulatePmem().open() : fences.open(poolFile());
  }

  private Path poolFile() {
    return dir.resolve("bench.pool");
  }
}
