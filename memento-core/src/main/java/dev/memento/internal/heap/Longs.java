package dev.memento.internal.heap;

import java.util.Arrays;

/** A growable list of primitive longs, for one thread at a time. */
public final class Longs {
  private long[] items = new long[8];
  private int size;

  /** Appends an item. */
  public void add(long item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
    }
    items[size++] = item;
  }

  /** Returns the item at {@code index}. */
  public long get(int index) {
    return items[index];
  }

  /** Removes and returns the last item. */
  public long pop() {
    return items[--size];
  }

  /** Removes and returns the item at {@code index}, moving the last one into its place. */
  long takeOut(int index) {
    long item = items[index];
    items[index] = items[--size];
    return item;
  }

  /** Returns the number of items. */
  public int size() {
    return size;
  }

  /** Returns whether there are no items. */
  public boolean isEmpty() {
    return size == 0;
  }

  /** Keeps only the first {@code count} items. */
  public void truncate(int count) {
    size = count;
  }

  /** Removes all items. */
  public void clear() {
    size = 0;
  }

  /** Puts the items in ascending order. */
  public void sort() {
    Arrays.sort(items, 0, size);
  }

  boolean sortedContains(long item) {
    return Arrays.binarySearch(items, 0, size, item) >= 0;
  }
}
