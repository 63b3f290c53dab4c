package dev.memento.internal.heap;

import java.util.Arrays;

/**
 * The addresses that a trace has found links to, and has yet to look at.
 *
 * <p>The links of a hash table lead all over the heap, and following them one by one misses the
 * cache and the TLB each time. So many are gathered first, and then followed from the start of the
 * file to its end.
 */
final class Frontier {
  /** Some links for each page of a heap of ten million blocks, in 8 MiB of memory. */
  private static final int ENOUGH = (1 << 19) - (1 << 12);

  private static final int REGION_BITS = 12;

  private final Longs found = new Longs();
  private final int[] starts = new int[(1 << REGION_BITS) + 1];
  private final int regionShift;
  private long[] ordered = new long[0];

  /** Creates an empty one, for addresses below {@code end}. */
  Frontier(long end) {
    regionShift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(end) - REGION_BITS);
  }

  void add(long address) {
    found.add(address);
  }

  boolean hasEnough() {
    return found.size() >= ENOUGH;
  }

  /** Takes all addresses, for {@link #get}; returns how many. If many, they are roughly sorted. */
  int take() {
    int count = found.size();
    if (ordered.length < count) {
      ordered = new long[Integer.highestOneBit(count) << 1];
    }
    if (count < starts.length) {
      for (int i = 0; i < count; i++) {
        ordered[i] = found.get(i);
      }
    } else {
      sortByRegion(count);
    }
    found.clear();
    return count;
  }

  long get(int index) {
    return ordered[index];
  }

  private void sortByRegion(int count) {
    Arrays.fill(starts, 0);
    for (int i = 0; i < count; i++) {
      starts[regionOf(found.get(i)) + 1]++;
    }
    for (int region = 1; region < starts.length; region++) {
      starts[region] += starts[region - 1];
    }
    for (int i = 0; i < count; i++) {
      ordered[starts[regionOf(found.get(i))]++] = found.get(i);
    }
  }

  private int regionOf(long address) {
    return (int) (address >>> regionShift);
  }
}
