package dev.memento.internal.log;

import static dev.memento.internal.medium.Medium.LINE;

import java.util.Arrays;

/** Lines that await a group, in no particular order. For one thread at a time. */
final class Ranges {
  /** The start of each range and the end of what is left of it. */
  private long[] bounds = new long[32];

  private int size;

  /** Adds the lines that overlap a range. */
  void add(long address, long length) {
    long start = address & -LINE;
    long end = (address + length + LINE - 1) & -LINE;
    if (length == 0 || (size > 0 && start == bounds[size - 2] && end == bounds[size - 1])) {
      return;
    }
    if (size == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * size);
    }
    bounds[size] = start;
    bounds[size + 1] = end;
    size += 2;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Returns the address of one of the lines. */
  long line() {
    return bounds[size - 1] - LINE;
  }

  /** Removes that line. */
  void advance() {
    if (line() == bounds[size - 2]) {
      size -= 2;
    } else {
      bounds[size - 1] -= LINE;
    }
  }
}
