package dev.memento.internal.log;

import java.io.IOException;

/**
 * Finds the log its place: behind the heap, about as long as that and a power of two. The longer it
 * is, the more changes share each page that is written to the image. A file that cannot grow makes
 * do with what it has, so a full pool still opens and can be emptied.
 */
final class Placement {
  private static final int SHRINK = 16;

  private final Device device;
  private final LogPolicy policy;
  private volatile long heapEnd;

  /** A heap's end behind which there was no room at all. */
  private volatile long refused;

  Placement(Device device, LogPolicy policy, long heapEnd) {
    this.device = device;
    this.policy = policy;
    this.heapEnd = heapEnd;
  }

  long heapEnd() {
    return heapEnd;
  }

  /** Gives the heap all up to {@code end}. The file must have no log. */
  void moveHeapEnd(long end) {
    heapEnd = end;
  }

  /**
   * Lengthens the file for a heap up to {@code end} and as much of its log as there is room for.
   */
  void reserve(long end) {
    for (long length = lengthWithin(end, policy.maxFileBytes());
        length >= Anchor.SPARE_BLOCKS * Ring.BLOCK && end != refused;
        length /= SHRINK) {
      try {
        device.grow(end + length);
        return;
      } catch (IOException noRoom) {
        // Try for less.
      }
    }
    refused = end;
  }

  /** The same, but for the whole log or not at all. */
  void reserveWhole(long end) throws IOException {
    device.grow(end + lengthWithin(end, policy.maxFileBytes()));
  }

  /** Returns how many blocks of a ring the file now has room for behind a heap. */
  int blocksBehind(long end) {
    return (int) (lengthWithin(end, device.size()) / Ring.BLOCK);
  }

  Ring openRing() throws IOException {
    reserve(heapEnd);
    int blocks = blocksBehind(heapEnd);
    return blocks >= Anchor.SPARE_BLOCKS
        ? Anchor.openRing(device, heapEnd, blocks)
        : Anchor.openRing(device, Anchor.SPARE_RING, Anchor.SPARE_BLOCKS);
  }

  private long lengthWithin(long start, long limit) {
    long room = Math.max(0, limit - start) & -Ring.BLOCK;
    return Long.highestOneBit(Math.min(Math.min(start, policy.maxLogBytes()), room));
  }
}
