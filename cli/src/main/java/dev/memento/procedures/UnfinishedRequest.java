package dev.memento.procedures;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.KeptRequest;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.pool.Name;
import dev.memento.internal.pool.PoolImage;
import dev.memento.internal.replay.History;
import java.util.List;
import java.util.Optional;

/**
 * The request that a {@link Lane}'s unfinished operation carries.
 *
 * @param set its set of procedures
 * @param step the record that keeps it
 */
public record UnfinishedRequest(Name set, History.Taken step, KeptRequest request) {
  /** Returns a worker's request, if it is a lane of some set and has one that can be read. */
  public static Optional<UnfinishedRequest> of(PoolImage image, Name worker, History history) {
    if (history.status() != History.Status.UNFINISHED || !image.canReplay()) {
      return Optional.empty();
    }
    Blocks blocks = new Blocks(image);
    String prefix = worker.text().substring(0, worker.text().lastIndexOf('/') + 1);
    return image
        .structure(prefix.substring(0, Math.max(0, prefix.lastIndexOf('/', prefix.length() - 2))))
        .filter(set -> set.kind().equals(Root.KIND) && blocks.has(set.root(), Root.SHAPE))
        .filter(set -> prefix.equals(Lanes.prefix(set.text(), blocks.field(set.root(), Root.TAG))))
        .flatMap(
            set ->
                history.steps().stream()
                    .filter(step -> step.label().equals(List.of(Lane.REQUEST)))
                    .findAny()
                    .flatMap(step -> read(blocks, set, step)));
  }

  private static Optional<UnfinishedRequest> read(Blocks blocks, Name set, History.Taken step) {
    if (!blocks.isIntact(step.block()) || !blocks.hasPayload(step.block())) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          new UnfinishedRequest(
              set,
              step,
              KeyTableWalker.describe(
                  step.block(), Docket.CODEC.decode(blocks.payload(step.block())))));
    } catch (PoolCorruptException somethingElse) {
      return Optional.empty();
    }
  }
}
