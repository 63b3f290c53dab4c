package dev.memento.transactions;

import java.util.Arrays;

/** A map from pairs of a long and an int to longs, in the order of insertion. For one thread. */
final class LongIndex {
  static final int ABSENT = -1;

  private static final int INITIAL = 16;

  /** Up to so many entries are searched in order, and need no table. */
  private static final int FEW = 8;

  private static final int MAX_KEPT = 1024;

  private long[] firsts = new long[INITIAL];
  private int[] seconds = new int[INITIAL];
  private long[] values = new long[INITIAL];

  /** By hash, one more than an entry's position, or 0. */
  private int[] table = new int[2 * INITIAL];

  private int size;

  /** How many of the entries are in the table, which is filled in only for a search. */
  private int indexed;

  int size() {
    return size;
  }

  long first(int position) {
    return firsts[position];
  }

  int second(int position) {
    return seconds[position];
  }

  long value(int position) {
    return values[position];
  }

  void setValue(int position, long value) {
    values[position] = value;
  }

  /** Returns a pair's position, or {@link #ABSENT}. */
  int find(long first, int second) {
    if (size > FEW) {
      return lookUp(first, second);
    }
    for (int i = 0; i != size; i++) {
      if (firsts[i] == first && seconds[i] == second) {
        return i;
      }
    }
    return ABSENT;
  }

  void put(long first, int second, long value) {
    int position = find(first, second);
    if (position == ABSENT) {
      add(first, second, value);
    } else {
      values[position] = value;
    }
  }

  /** Like {@link #put} for a value that never differs, but a short index may list a pair twice. */
  void note(long first, int second, long value) {
    if (size < MAX_KEPT || find(first, second) == ABSENT) {
      add(first, second, value);
    }
  }

  /** Adds a pair, without looking for it. */
  void add(long first, int second, long value) {
    if (size == firsts.length) {
      resize(2 * size);
    }
    firsts[size] = first;
    seconds[size] = second;
    values[size++] = value;
  }

  /** Removes all entries. It allocates nothing, so it works when memory has run out. */
  void clear() {
    if (indexed > 0) {
      Arrays.fill(table, 0);
    }
    size = 0;
    indexed = 0;
  }

  /** Gives back most of the memory of an empty index that has been large. */
  void trim() {
    if (firsts.length > MAX_KEPT) {
      resize(INITIAL);
    }
  }

  /** Returns well-mixed bits. */
  static int hash(long first, int second) {
    long mixed = (first + second * 0x632BE59BD9B4E019L) * 0x9E3779B97F4A7C15L;
    return (int) (((mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32);
  }

  private int lookUp(long first, int second) {
    for (; indexed < size; indexed++) {
      table[slotOf(firsts[indexed], seconds[indexed])] = indexed + 1;
    }
    return table[slotOf(first, second)] - 1;
  }

  private int slotOf(long first, int second) {
    int slot = hash(first, second) & (table.length - 1);
    while (table[slot] != 0
        && (firsts[table[slot] - 1] != first || seconds[table[slot] - 1] != second)) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private void resize(int capacity) {
    long[] newFirsts = Arrays.copyOf(firsts, capacity);
    int[] newSeconds = Arrays.copyOf(seconds, capacity);
    long[] newValues = Arrays.copyOf(values, capacity);
    table = new int[2 * capacity];
    indexed = 0;
    firsts = newFirsts;
    seconds = newSeconds;
    values = newValues;
  }
}
