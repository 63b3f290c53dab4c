package dev.memento.internal.log;

import static dev.memento.internal.log.Ring.BLOCK;
import static dev.memento.internal.medium.Medium.LINE;

import dev.memento.error.MementoException;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Longs;
import java.io.IOException;
import java.util.Optional;

/**
 * Applies a ring's groups to the pool's image, while the pool runs and after a crash alike.
 *
 * <p>The head moves only once the image is durable, and applying a group again does no harm, so a
 * crash may strike anywhere. The lines are sorted first, and each page is written once.
 */
public final class Reproducer {
  /** An item of the index is a line's number, above the word of the ring at which its bytes are. */
  private static final int PLACE_BITS = 24;

  private static final int MAX_RUN = 64 * BLOCK;

  private Reproducer() {}

  /**
   * Completes the image from the log that a crash left, if it left one, and removes the log.
   *
   * @throws PoolCorruptException if the log is damaged before its tail; nothing is changed then
   */
  public static void recover(Device device) {
    Optional<Ring> left = Anchor.ring(device);
    try {
      if (left.isPresent()) {
        findTail(device, left.get());
        device.monitor().replayed((left.get().tail() - left.get().head()) * BLOCK);
        reproduce(device, left.get());
        // Past a torn group, which a later torn write in its place could otherwise complete.
        Anchor.advanceHead(device, left.get().tail() + 1);
        Anchor.closeRing(device);
      }
    } catch (IOException e) {
      throw new MementoException("Cannot recover " + device.name() + " from its log: " + e, e);
    }
  }

  /** Applies the groups that are durable now, and recycles their blocks. */
  static void reproduce(Device device, Ring ring) throws IOException {
    long end = ring.tail();
    Longs index = new Longs();
    for (long position = ring.head(); position < end; ) {
      position += index(device, ring, position, index);
    }
    index.sort();
    for (int next = 0; next < index.size(); ) {
      next = writeRun(device, ring, index, next);
    }
    device.sync();
    ring.recycle(end);
  }

  private static void findTail(Device device, Ring ring) throws IOException {
    long last = ring.head();
    long end = last;
    for (var group = ring.groupAt(end); group.isPresent(); group = ring.groupAt(end)) {
      last = end;
      end += group.get().length / BLOCK;
    }
    for (long later = end + 1; later < ring.head() + ring.blocks(); later++) {
      if (ring.linesAt(later) > 0) {
        throw damaged(device, ring, end);
      }
    }
    if (last < end) {
      // Its write may have been cut short or have failed, and be only in the system's cache.
      ring.rewrite(last, (int) (end - last));
    }
  }

  /** Adds a group's entries to the index, and returns its number of blocks. */
  private static int index(Device device, Ring ring, long position, Longs index) {
    byte[] group = ring.groupAt(position).orElseThrow(() -> damaged(device, ring, position));
    long offset = (position - ring.head()) * BLOCK + Long.BYTES;
    int lines = Group.linesOf(group, position);
    for (int entry = 0; entry < lines; entry++) {
      long address = Group.addressOf(group, entry);
      boolean inFile = address >= 0 && address < (device.size() & -BLOCK) && address % LINE == 0;
      if (!inFile || !ring.isOutside(address) || (address >= BLOCK && address < Anchor.END)) {
        throw damaged(device, ring, position);
      }
      index.add((address / LINE) << PLACE_BITS | (offset + Group.offsetOf(entry)) / Long.BYTES);
    }
    return group.length / BLOCK;
  }

  /** Rewrites the adjacent pages that the items from {@code first} on fall in; returns the next. */
  private static int writeRun(Device device, Ring ring, Longs index, int first) throws IOException {
    long start = addressOf(index.get(first)) & -BLOCK;
    long end = start;
    int last = first;
    while (last < index.size()
        && addressOf(index.get(last)) < Math.min(end + BLOCK, start + MAX_RUN)) {
      end = (addressOf(index.get(last++)) & -BLOCK) + BLOCK;
    }
    byte[] pages = new byte[(int) (end - start)];
    device.read(start, pages);
    for (int i = first; i < last; i++) {
      long item = index.get(i);
      if (i + 1 == last || addressOf(index.get(i + 1)) != addressOf(item)) { // Its newest entry.
        int offset = (int) (item & ((1 << PLACE_BITS) - 1)) * Long.BYTES;
        byte[] line = ring.read(ring.head(), offset, LINE);
        System.arraycopy(line, 0, pages, (int) (addressOf(item) - start), LINE);
      }
    }
    device.put(start, pages, 0, pages.length);
    return last;
  }

  private static long addressOf(long item) {
    return (item >>> PLACE_BITS) * LINE;
  }

  private static PoolCorruptException damaged(Device device, Ring ring, long position) {
    return new PoolCorruptException(
        "%s is damaged: block %d of its log is overwritten, with changes that were durable"
            .formatted(device.name(), position - ring.head()));
  }
}
