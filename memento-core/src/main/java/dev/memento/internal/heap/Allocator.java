package dev.memento.internal.heap;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The fast path to a {@link Heap}, for one thread at a time: a small stack of free blocks for each
 * size class. It never touches the medium.
 */
public final class Allocator {
  private final Heap heap;
  private final HeapPolicy policy;
  private final @Nullable Longs[] caches = new Longs[SizeClass.COUNT];

  /** Bytes allocated less bytes freed. Other threads read it for statistics. */
  private final AtomicLong balance = new AtomicLong();

  /** Creates an allocator with empty caches. */
  public Allocator(Heap heap, HeapPolicy policy) {
    this.heap = heap;
    this.policy = policy;
  }

  /**
   * Returns the address of a block of at least {@code bytes}, with arbitrary contents.
   *
   * @param useReserve whether to take it from the space that is kept back, as a last resort
   * @throws IOException if the file would have to grow and cannot
   */
  public long allocate(long bytes, boolean useReserve) throws IOException {
    long blockSize = SizeClass.roundUp(bytes);
    int sizeClass = SizeClass.of(bytes);
    Longs cache = sizeClass == SizeClass.NONE || useReserve ? new Longs() : cache(sizeClass);
    if (cache.isEmpty()) {
      heap.take(blockSize, useReserve ? 1 : batch(blockSize), useReserve, cache);
    }
    long address = cache.pop();
    balance.setOpaque(balance.getPlain() + blockSize);
    policy.observer().allocated(address, blockSize);
    return address;
  }

  /** Hands all cached blocks back to the heap. */
  public void drain() {
    for (Longs cache : caches) {
      while (cache != null && !cache.isEmpty()) {
        heap.give(cache.pop());
      }
    }
  }

  /** Returns the bytes allocated here less the bytes freed here. Thread-safe. */
  public long balance() {
    return balance.getOpaque();
  }

  void free(long address) {
    policy.observer().freed(address);
    Slab slab = heap.slabOf(address);
    balance.setOpaque(balance.getPlain() - slab.blockSize);
    // Only a class that is allocated from here has a cache, so a pure consumer hoards nothing.
    Longs cache = slab.sizeClass == SizeClass.NONE || slab.reserved ? null : caches[slab.sizeClass];
    if (cache != null && cache.size() < batch(slab.blockSize)) {
      cache.add(address);
    } else {
      heap.give(address);
    }
  }

  /** Returns the size of a block that is being retired. */
  long sizeOf(long address) {
    Slab slab = heap.slabOf(address);
    if (!slab.isInUse(address)) {
      throw Slab.freedTwice(address);
    }
    return slab.blockSize;
  }

  private int batch(long blockSize) {
    int batch = policy.batch();
    return batch * blockSize <= Chunks.SIZE / 2
        ? batch
        : (int) Math.max(1, Chunks.SIZE / 2 / blockSize);
  }

  private Longs cache(int sizeClass) {
    Longs cache = caches[sizeClass];
    if (cache == null) {
      cache = new Longs();
      caches[sizeClass] = cache;
    }
    return cache;
  }
}
