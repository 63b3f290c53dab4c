package dev.memento.internal.pool;

import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Space;
import dev.memento.internal.monitor.Monitor;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;

/** A space that reports its growth. */
final class WatchedSpace implements Space {
  private final Space space;
  private final Monitor monitor;
  private final AtomicInteger reached;

  WatchedSpace(Space space, Monitor monitor) {
    this.space = space;
    this.monitor = monitor;
    reached = new AtomicInteger(space.limit());
  }

  /** Returns the size so far. It does not touch the medium, so any thread may ask at any time. */
  long bytes() {
    return Chunks.bytes(reached.get());
  }

  @Override
  public int first() {
    return space.first();
  }

  @Override
  public int limit() {
    return space.limit();
  }

  @Override
  public int maxLimit() {
    return space.maxLimit();
  }

  @Override
  public long maxSize() {
    return space.maxSize();
  }

  @Override
  public void expectGrowthTo(int limit) {
    space.expectGrowthTo(limit);
  }

  @Override
  public void growTo(int limit) throws IOException {
    monitor.grow(
        bytes(),
        Chunks.bytes(limit),
        () -> {
          space.growTo(limit);
          return reached.getAndAccumulate(limit, Math::max) < limit;
        });
  }
}
