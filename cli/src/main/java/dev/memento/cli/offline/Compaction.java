package dev.memento.cli.offline;

import dev.memento.cli.output.Progress;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.file.FileMedium;
import dev.memento.internal.file.FileView;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.heap.Relocation;
import dev.memento.internal.pool.PackedCopy;
import dev.memento.internal.pool.PoolImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Replaces a pool's file by a packed copy.
 *
 * <ol>
 *   <li>Lock the old file, and examine it. It is never written.
 *   <li>Write the copy beside it, and sync that.
 *   <li>Lock the copy, and examine it too.
 *   <li>Rename it over the old file: the one moment at which anything changes.
 *   <li>Sync the folder, and only then let go of both locks.
 * </ol>
 *
 * <p>So a crash leaves one whole file or the other under the pool's name, and nobody can change the
 * old one once it has been read, or the new one while a power cut could still take its name away.
 */
public final class Compaction {
  /** The file's length before and after. They are equal if it was left as it was. */
  public record Result(long before, long after) {}

  private Compaction() {}

  /**
   * Compacts the pool that a path leads to, unless that would not shrink it.
   *
   * @throws PoolCorruptException if it is damaged
   */
  public static Result run(Path path, Progress progress) throws IOException {
    Path pool = path.toRealPath();
    try (FileView old = FileView.open(pool, true);
        Successor successor = new Successor(pool)) {
      Examination before = new Examination(new PoolImage(old), progress);
      checkSound(before);
      Relocation relocation = before.survey().pack();
      PackedCopy copy = new PackedCopy(before.image(), relocation);
      if (copy.size() >= old.fileSize()) {
        return new Result(old.fileSize(), old.fileSize());
      }
      HiddenReferences.check(before, relocation);
      Path draft = successor.create();
      progress.begin("Copying", before.total().bytes());
      copy.writeTo(FileMedium.open(draft, FileMedium.Mode.PROCESS_SAFE), progress::advance);
      try (FileView fresh = FileView.open(draft, true)) {
        checkSame(before, new Examination(new PoolImage(fresh), progress));
        progress.begin("Renaming", 0);
        successor.rename();
        progress.begin("Syncing", 0);
        successor.syncName();
        return new Result(old.fileSize(), fresh.fileSize());
      }
    }
  }

  private static void checkSound(Examination pool) {
    if (!pool.findings().isEmpty()) {
      Finding first = pool.findings().list().get(0).finding();
      throw new PoolCorruptException(
          "the file is damaged, so it is left as it is (at offset %d, %s); see verify and export"
              .formatted(first.offset(), first.problem()));
    }
    if (pool.image().left() == PoolImage.Left.CRASHED_OTHER_BOOT) {
      throw new Refusal(
          "the pool may have lost changes when the machine restarted, and a copy would hide that;"
              + " open it with salvage() first");
    }
  }

  private static void checkSame(Examination before, Examination after) {
    if (!after.findings().isEmpty() || !summary(before).equals(summary(after))) {
      throw new Refusal("the copy does not match the pool, which is left as it is");
    }
  }

  /** Returns all that an examination learns and that does not depend on addresses. */
  private static List<?> summary(Examination pool) {
    return List.of(
        pool.total(),
        pool.collections().stream()
            .map(it -> List.of(it.name().text(), it.name().kind(), it.size(), it.tally()))
            .toList(),
        pool.workers().stream()
            .map(it -> it.history().orElseThrow())
            .map(it -> List.of(it.latestId(), it.status(), it.steps().size()))
            .toList());
  }
}
