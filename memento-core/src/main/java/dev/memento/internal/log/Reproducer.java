package dev.memento.internal.log;

import static dev.memento.internal.log.Ring.BLOCK;
import static dev.memento.internal.medium.Medium.LINE;

import dev.memento.error.MementoException;
import dev.memento.error.PoolCorruptException;
import java.io.IOException;
import java.util.Optional;

/**
 * Applies a ring's groups to the pool's image, while the pool runs and after a crash alike.
 *
 * <p>The head moves only once the image is durable, and applying a group again does no harm, so a
 * crash may strike anywhere.
 */
public final class Reproducer {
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
    NewestLines lines = new NewestLines(device, Group.linesIn((int) (end - ring.head())));
    for (long position = ring.head(); position < end; ) {
      Optional<byte[]> whole = ring.groupAt(position);
      if (whole.isEmpty()) {
        throw damaged(device, ring, position);
      }
      byte[] group = whole.get();
      int entries = checkEntries(device, ring, position, group);
      for (int entry = 0; entry < entries; entry++) {
        lines.put(Group.addressOf(group, entry), group, Group.offsetOf(entry) + Long.BYTES);
      }
      position += group.length / BLOCK;
    }
    lines.writeOut();
    device.sync();
    ring.recycle(end);
  }

  private static void findTail(Device device, Ring ring) throws IOException {
    long last = ring.head();
    long end = last;
    for (var group = ring.groupAt(end); group.isPresent(); group = ring.groupAt(end)) {
      checkEntries(device, ring, end, group.get()); // Before any group is applied.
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

  /** Returns the number of a group's entries, having checked that each is a line of the pool. */
  private static int checkEntries(Device device, Ring ring, long position, byte[] group) {
    int lines = Group.linesOf(group, position);
    for (int entry = 0; entry < lines; entry++) {
      long address = Group.addressOf(group, entry);
      boolean inFile = address >= 0 && address < (device.size() & -BLOCK) && address % LINE == 0;
      if (!inFile || !ring.isOutside(address) || (address >= BLOCK && address < Anchor.END)) {
        throw damaged(device, ring, position);
      }
    }
    return lines;
  }

  private static PoolCorruptException damaged(Device device, Ring ring, long position) {
    return new PoolCorruptException(
        "%s is damaged: block %d of its log is overwritten, with changes that were durable"
            .formatted(device.name(), position - ring.head()));
  }
}
