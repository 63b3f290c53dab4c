package dev.memento.internal.heap;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * The slabs of a pool, shared by all its {@link Allocator}s.
 *
 * <p>Nothing here is persistent, so allocating and freeing cost no flush and no crash can leave the
 * heap half changed. After a crash the {@link Collector} rebuilds it from the blocks that are still
 * reachable; a clean close saves a {@link Snapshot} instead. A slab whose last block is freed
 * dissolves into chunks, which any size can use again.
 *
 * <p>Lock-free, except that threads which need the file to grow wait for the operating system. A
 * slab with available blocks is in its class's {@code partial} list exactly once, or in the hands
 * of the one thread that took it from there.
 */
public final class Heap {
  /**
   * Chunks that values may not take, so that a full pool can still remove, and name workers and
   * labels.
   */
  private static final int MIN_RESERVE = 4;

  static final int MAX_RESERVE = 12;

  private static final int DOUBLING_ENDS = Chunks.covering(64 << 20);

  private final Space space;
  private final SlabTable slabs;
  private final Chunks chunks;
  private final List<Deque<Slab>> partial = new ArrayList<>();
  private final long usedAtOpen;

  /** Creates the heap that has these slabs and is otherwise free. */
  public Heap(Space space, SlabTable slabs) {
    this.space = space;
    this.slabs = slabs;
    for (int i = 0; i < 2 * SizeClass.COUNT; i++) {
      partial.add(new ConcurrentLinkedDeque<>());
    }
    int limit = space.limit();
    SlabTable.Summary summary = slabs.summarize(space.first(), limit);
    chunks = new Chunks(summary.freeRuns().stream().mapToInt(chunk -> chunk).toArray(), limit);
    usedAtOpen = summary.usedBytes();
    List<Slab> open = summary.open();
    if (chunks.free() < reserve()) {
      // The file does not say which slabs were cut from the reserve. The emptiest stand in.
      open.stream()
          .sorted(Comparator.comparingLong(slab -> -slab.available() * slab.blockSize))
          .limit(reserve() - chunks.free())
          .forEach(slab -> slab.reserved = true);
    }
    open.forEach(slab -> partial(slab.sizeClass, slab.reserved).addLast(slab));
  }

  /** Returns the bytes that were in use when the pool opened. */
  public long usedAtOpen() {
    return usedAtOpen;
  }

  /** Reports each block that is in use or in an allocator's cache. The heap must be at rest. */
  public void reportBlocks(HeapPolicy.Observer observer) {
    for (Slab slab : slabs.all()) {
      for (int i = 0; i < slab.capacity; i++) {
        if (!slab.isFree(i)) {
          observer.allocated(slab.address(i), slab.blockSize);
        }
      }
    }
  }

  /** Adds between one and {@code wanted} blocks of {@code blockSize} to {@code target}. */
  void take(long blockSize, int wanted, boolean useReserve, Longs target) throws IOException {
    int sizeClass = SizeClass.of(blockSize);
    int before = target.size();
    while (target.size() == before) {
      Slab slab = sizeClass == SizeClass.NONE ? null : partial(sizeClass, useReserve).pollFirst();
      if (slab == null) {
        slab = new Slab(takeChunks(Chunks.covering(blockSize), useReserve), blockSize, true);
        slab.reserved = useReserve;
        slabs.add(slab);
      }
      if (slab.take(wanted, target) > 0) {
        partial(sizeClass, useReserve).addFirst(slab);
      }
    }
  }

  void give(long address) {
    Slab slab = slabOf(address);
    int available = slab.give(address);
    if (available == slab.capacity && slab.dissolve()) {
      slabs.remove(slab); // It may linger in its list, where it yields nothing and is dropped.
      chunks.give(slab.firstChunk(), slab.chunks());
    } else if (available == 1) {
      partial(slab.sizeClass, slab.reserved).addLast(slab);
    }
  }

  Slab slabOf(long address) {
    Slab slab = slabs.get(Chunks.containing(address));
    if (slab == null) {
      throw Slab.freedTwice(address);
    }
    return slab;
  }

  List<Slab> slabs() {
    return slabs.all();
  }

  /** See {@link SlabTable#codeFull}. */
  byte[] codeFullSlabs(List<Slab> others) {
    return slabs.codeFull(chunks.limit(), others);
  }

  private Deque<Slab> partial(int sizeClass, boolean reserved) {
    return partial.get(2 * sizeClass + (reserved ? 1 : 0));
  }

  private int reserve() {
    return Math.max(MIN_RESERVE, Math.min(chunks.limit() / 16, MAX_RESERVE));
  }

  int takeChunks(int count, boolean useReserve) throws IOException {
    int spare = useReserve ? 0 : reserve();
    while (true) {
      int limit = chunks.limit();
      int start = chunks.take(count, spare);
      if (start != Chunks.NONE) {
        if (chunks.free() - spare < step(limit) / 4 && limit < space.maxLimit()) {
          space.expectGrowthTo(Math.min(space.maxLimit(), limit + step(limit)));
        }
        return start;
      }
      if (limit == chunks.limit()) {
        grow(limit, count + spare);
      }
    }
  }

  /** A small file doubles, and a large one gains an eighth. */
  private static int step(int limit) {
    return Math.max(Math.min(limit, DOUBLING_ENDS), limit / 8);
  }

  /** Grows by a step, or failing that by just what is needed. */
  private void grow(int limit, int needed) throws IOException {
    int max = space.maxLimit();
    if (limit >= max || needed > max - space.first() + reserve()) {
      throw new IOException("its maxSize is " + space.maxSize() + " bytes");
    }
    int least = Math.min(max, limit + needed);
    int target = Math.max(least, Math.min(max, limit + step(limit)));
    try {
      space.growTo(target);
    } catch (IOException noRoom) {
      if (target == least) {
        throw noRoom;
      }
      target = least;
      space.growTo(target);
    }
    chunks.extendTo(target);
  }
}
