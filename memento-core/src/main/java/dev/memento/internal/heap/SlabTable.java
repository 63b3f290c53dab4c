package dev.memento.internal.heap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds the slab that starts at a chunk. It grows by pages, so no entry is ever copied.
 *
 * <p>Most of a large heap is full slabs, and most of those are never touched again. One that comes
 * from a {@link Snapshot} is therefore just a byte until it is first asked for.
 */
public final class SlabTable {
  /**
   * What a heap starts from.
   *
   * @param freeRuns the start and the end of each run of chunks that is in no slab
   * @param usedBytes the bytes in the blocks that are taken
   * @param open the slabs that have a free block
   */
  record Summary(List<Integer> freeRuns, long usedBytes, List<Slab> open) {}

  private static final int PAGE = 256;

  private static final class Page {
    final AtomicReferenceArray<@Nullable Slab> slabs = new AtomicReferenceArray<>(PAGE);
  }

  private final AtomicReference<Page[]> pages = new AtomicReference<>(new Page[0]);

  /** By chunk, 0 or one more than the size class of a slab that was full when the pool opened. */
  private final byte[] dormant;

  SlabTable() {
    this(new byte[0]);
  }

  /** Starts with the full slabs that {@link #codeFull} gave. */
  SlabTable(byte[] full) {
    dormant = full;
  }

  /** While threads are running, the slab must hold a block of the caller's. */
  @Nullable Slab get(int chunk) {
    Page[] known = pages.getAcquire();
    Slab slab = chunk / PAGE < known.length ? known[chunk / PAGE].slabs.get(chunk % PAGE) : null;
    return slab != null || dormantSize(chunk) == 0 ? slab : wake(chunk);
  }

  void add(Slab slab) {
    pageOf(slab.firstChunk()).slabs.set(slab.firstChunk() % PAGE, slab);
  }

  void remove(Slab slab) {
    int chunk = slab.firstChunk();
    if (chunk < dormant.length) {
      dormant[chunk] = 0;
    }
    pages.getAcquire()[chunk / PAGE].slabs.set(chunk % PAGE, null);
  }

  /** Returns the slabs in address order. The heap must be at rest. */
  List<Slab> all() {
    for (int chunk = 0; chunk < dormant.length; chunk++) {
      if (dormant[chunk] != 0) {
        wake(chunk);
      }
    }
    return awake();
  }

  /** Returns a byte for each chunk, which stands for a full slab, and lists the other slabs. */
  byte[] codeFull(int limit, List<Slab> others) {
    byte[] full = Arrays.copyOf(dormant, limit);
    for (Slab slab : awake()) {
      boolean coded = slab.available() == 0 && slab.sizeClass != SizeClass.NONE;
      full[slab.firstChunk()] = (byte) (coded ? slab.sizeClass + 1 : 0);
      if (!coded) {
        others.add(slab);
      }
    }
    return full;
  }

  /** Sums up a range of chunks, before any block has been taken or given. It wakes no slab. */
  Summary summarize(int first, int limit) {
    List<Integer> freeRuns = new ArrayList<>();
    List<Slab> open = new ArrayList<>();
    long used = 0;
    int covered = first;
    for (int chunk = first; chunk < limit; chunk = Math.max(chunk + 1, covered)) {
      int size = dormantSize(chunk);
      Slab slab = size > 0 ? null : get(chunk);
      if (size == 0 && slab == null) {
        continue;
      }
      if (covered < chunk) {
        Collections.addAll(freeRuns, covered, chunk);
      }
      if (slab == null) {
        covered = chunk + 1;
        used += Chunks.SIZE - Chunks.SIZE % size;
      } else {
        covered = chunk + slab.chunks();
        used += (slab.capacity - slab.available()) * slab.blockSize;
        if (slab.available() > 0) {
          open.add(slab);
        }
      }
    }
    if (covered < limit) {
      Collections.addAll(freeRuns, covered, limit);
    }
    return new Summary(freeRuns, used, open);
  }

  private int dormantSize(int chunk) {
    return chunk < dormant.length && dormant[chunk] != 0 ? SizeClass.size(dormant[chunk] - 1) : 0;
  }

  private Slab wake(int chunk) {
    Slab made = new Slab(chunk, dormantSize(chunk), false);
    Slab earlier = pageOf(chunk).slabs.compareAndExchange(chunk % PAGE, null, made);
    return earlier != null ? earlier : made;
  }

  private List<Slab> awake() {
    List<Slab> all = new ArrayList<>();
    for (Page page : pages.getAcquire()) {
      for (int i = 0; i < PAGE; i++) {
        Slab slab = page.slabs.get(i);
        if (slab != null) {
          all.add(slab);
        }
      }
    }
    return all;
  }

  private Page pageOf(int chunk) {
    return pages.updateAndGet(known -> covering(known, chunk))[chunk / PAGE];
  }

  private static Page[] covering(Page[] known, int chunk) {
    if (chunk / PAGE < known.length) {
      return known;
    }
    Page[] more = Arrays.copyOf(known, chunk / PAGE + 1);
    for (int i = known.length; i < more.length; i++) {
      more[i] = new Page();
    }
    return more;
  }
}
