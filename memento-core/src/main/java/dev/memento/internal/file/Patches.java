package dev.memento.internal.file;

import static dev.memento.internal.medium.Medium.LINE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The cache lines in which a {@link FileView} differs from its file. A full log changes a million,
 * each perhaps in a page of its own, so they are kept as lines and in arrays.
 */
final class Patches {
  private static final int PAGE = 4096;
  private static final int LINES_PER_SHELF = 1024;

  private final BitSet patchedPages = new BitSet();
  private final List<byte[]> shelves = new ArrayList<>();

  // An open-addressed table from a line's number plus one to its place on the shelves.
  private long[] keys = new long[16];
  private int[] places = new int[keys.length];
  private int count;

  /** Returns false if no line near {@code address} is patched. */
  boolean mayCover(long address) {
    return patchedPages.get((int) (address / PAGE));
  }

  /** Lays the patches over bytes that were read from the file at {@code address}. */
  void applyTo(long address, byte[] bytes) {
    long end = address + bytes.length;
    for (long line = address & -LINE; line < end; line += LINE) {
      int slot = mayCover(line) ? slotOf(line / LINE + 1) : -1;
      if (slot >= 0 && keys[slot] != 0) {
        long from = Math.max(line, address);
        System.arraycopy(
            shelves.get(places[slot] / LINES_PER_SHELF),
            places[slot] % LINES_PER_SHELF * LINE + (int) (from - line),
            bytes,
            (int) (from - address),
            (int) (Math.min(line + LINE, end) - from));
      }
    }
  }

  /** Replaces the line that starts at {@code address} by bytes from {@code offset} on. */
  void put(long address, byte[] source, int offset) {
    if (2 * count >= keys.length) {
      enlarge();
    }
    long key = address / LINE + 1;
    int slot = slotOf(key);
    if (keys[slot] == 0) {
      if (count % LINES_PER_SHELF == 0) {
        shelves.add(new byte[LINES_PER_SHELF * LINE]);
      }
      keys[slot] = key;
      places[slot] = count++;
      patchedPages.set((int) (address / PAGE));
    }
    byte[] shelf = shelves.get(places[slot] / LINES_PER_SHELF);
    System.arraycopy(source, offset, shelf, places[slot] % LINES_PER_SHELF * LINE, LINE);
  }

  private int slotOf(long key) {
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & (keys.length - 1);
    while (keys[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  private void enlarge() {
    long[] oldKeys = keys;
    int[] oldPlaces = places;
    keys = new long[2 * oldKeys.length];
    places = new int[keys.length];
    for (int old = 0; old < oldKeys.length; old++) {
      if (oldKeys[old] != 0) {
        int slot = slotOf(oldKeys[old]);
        keys[slot] = oldKeys[old];
        places[slot] = oldPlaces[old];
      }
    }
  }
}
