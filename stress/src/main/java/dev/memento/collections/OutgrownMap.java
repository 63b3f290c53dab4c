package dev.memento.collections;

import dev.memento.Pool;
import dev.memento.Pure;
import dev.memento.codec.Codec;
import dev.memento.collections.MapLayout.Geometry;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import java.util.Objects;
import org.jspecify.annotations.NullMarked;

/**
 * A map whose keys all collide, and whose empty segment is replaced by one of a single cell. Two
 * inserts between the count of the items and the freeze are then more than the replacement holds.
 */
@NullMarked
@SuppressWarnings("memento") // Its steps have no memento, so nothing replays them.
public final class OutgrownMap {
  private static final int ROOMY = 8;

  private final PersistentMap<Long, Long> map;
  private final Structure structure;
  private final MapLayout layout;

  /** Opens the map. */
  public OutgrownMap(Pool pool) {
    map = PersistentMap.open(pool, "m", Codec.LONG, Codec.LONG, new Geometry(1, 32, 2, 0));
    structure = pool.structure("m", Objects.requireNonNull(pool.collections().get("m")), step -> 0);
    layout = structure.step(step -> MapLayout.read(step, structure.root()));
  }

  /** Returns the map itself. */
  @Pure
  public PersistentMap<Long, Long> map() {
    return map;
  }

  /** Gives the empty map a segment in which a few inserts need not make room themselves. */
  public void widen() {
    structure.step(
        step -> {
          MapPath path = enter(step);
          long roomy = MapLayout.newSegment(step, ROOMY);
          step.retireOnSuccess(path.segment);
          return step.swap(path.fork, path.side, path.segment, roomy);
        });
  }

  /** Tries once to replace the segment, as a crowded insert would. Returns true. */
  public boolean makeRoom() {
    return structure.step(
        step -> {
          new MapGrowth(structure, layout).makeRoom(step, enter(step));
          return true;
        });
  }

  private MapPath enter(Step step) {
    MapPath path = MapPath.to(step, layout, 0);
    path.enterSegment(step);
    return path;
  }
}
