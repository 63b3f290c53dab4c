package dev.memento.internal.log;

import static dev.memento.internal.log.Ring.BLOCK;
import static dev.memento.internal.medium.Medium.LINE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lines on their way to the image, each with only its newest bytes. They go out in the order of
 * their addresses, so that a page is written once for all of its lines.
 */
final class NewestLines {
  /** So many lines take 10 MiB, and their table 2 MiB. */
  private static final int MAX_LINES = 160 << 10;

  private static final int PLACE_BITS = 18;
  private static final int LINES_PER_SHELF = 256;
  private static final int MAX_RUN = 64 * BLOCK;
  private static final long EMPTY = -1;

  private final Device device;
  private final int capacity;
  private final List<byte[]> shelves = new ArrayList<>();

  /** Open-addressed. An item is a line's number, above the place of its bytes on the shelves. */
  private final long[] table;

  private int count;
  private byte[] pages = new byte[BLOCK];

  /** Makes room for about so many lines. If more come, the earlier ones are written out first. */
  NewestLines(Device device, int expected) {
    this.device = device;
    capacity = Math.max(1, Math.min(expected, MAX_LINES));
    table = new long[2 * Integer.highestOneBit(capacity * 3 / 2)];
    Arrays.fill(table, EMPTY);
  }

  /** Replaces the line that starts at {@code address} by bytes from {@code offset} on. */
  void put(long address, byte[] source, int offset) throws IOException {
    if (count == capacity) {
      writeOut();
    }
    int slot = slotOf(address);
    if (table[slot] == EMPTY) {
      if (count == shelves.size() * LINES_PER_SHELF) {
        shelves.add(new byte[LINES_PER_SHELF * LINE]);
      }
      table[slot] = (address / LINE) << PLACE_BITS | count++;
    }
    System.arraycopy(source, offset, shelfOf(table[slot]), offsetOf(table[slot]), LINE);
  }

  /** Puts all lines on the device, without a sync, and forgets them. */
  void writeOut() throws IOException {
    for (int slot = 0, packed = 0; packed < count; slot++) {
      if (table[slot] != EMPTY) {
        table[packed++] = table[slot];
      }
    }
    Arrays.sort(table, 0, count);
    for (int next = 0; next < count; ) {
      next = writeRun(next);
    }
    Arrays.fill(table, EMPTY);
    count = 0;
  }

  /** Rewrites the adjacent pages that the items from {@code first} on fall in; returns the next. */
  private int writeRun(int first) throws IOException {
    long start = addressOf(table[first]) & -BLOCK;
    long end = start;
    int next = first;
    while (next < count && addressOf(table[next]) < Math.min(end + BLOCK, start + MAX_RUN)) {
      end = (addressOf(table[next++]) & -BLOCK) + BLOCK;
    }
    int length = (int) (end - start);
    if (pages.length < length) {
      pages = new byte[length];
    }
    device.get(start, pages, 0, length);
    for (int i = first; i < next; i++) {
      long item = table[i];
      System.arraycopy(shelfOf(item), offsetOf(item), pages, (int) (addressOf(item) - start), LINE);
    }
    device.put(start, pages, 0, length);
    return next;
  }

  private int slotOf(long address) {
    int mask = table.length - 1;
    int slot = (int) ((address / LINE * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
    while (table[slot] != EMPTY && addressOf(table[slot]) != address) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private byte[] shelfOf(long item) {
    return shelves.get(placeOf(item) / LINES_PER_SHELF);
  }

  private static int offsetOf(long item) {
    return placeOf(item) % LINES_PER_SHELF * LINE;
  }

  private static int placeOf(long item) {
    return (int) item & ((1 << PLACE_BITS) - 1);
  }

  private static long addressOf(long item) {
    return (item >>> PLACE_BITS) * LINE;
  }
}
