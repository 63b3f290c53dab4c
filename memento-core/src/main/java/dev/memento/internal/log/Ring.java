package dev.memento.internal.log;

import java.io.IOException;
import java.util.Optional;

/**
 * The part of the file that holds the log: groups in a circle of blocks.
 *
 * <p>Each group starts a new block, so that writing it cannot tear an earlier one, and is durable
 * before the next is begun. Only the last can therefore be torn. One thread at a time appends, and
 * one at a time recycles.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // Only the appending thread writes the tail.
final class Ring {
  static final int BLOCK = 4096;

  private final Device device;
  private final long start;
  private final int blocks;
  private volatile long head;
  private volatile long tail;

  /** The groups before this position should be reproduced without waiting for more. */
  private volatile long urgent;

  /** Creates an empty ring, whose number of blocks is a power of two. */
  Ring(Device device, long start, int blocks, long head) {
    this.device = device;
    this.start = start;
    this.blocks = blocks;
    this.head = head;
    tail = head;
  }

  int blocks() {
    return blocks;
  }

  /** Returns the position of the oldest group. */
  long head() {
    return head;
  }

  /** Returns the position after the newest durable group. */
  long tail() {
    return tail;
  }

  int freeBlocks() {
    return (int) (blocks - (tail - head));
  }

  /** Returns whether it is time to reproduce: the ring is half full, or was told to hurry. */
  boolean isCrowded() {
    return freeBlocks() <= blocks / 2 || head < urgent;
  }

  /** Counts as crowded until the groups that it holds now are recycled. */
  void hurry() {
    urgent = tail;
  }

  /** Returns whether a line of the pool can lie at an address. */
  boolean isOutside(long address) {
    return address < start || address >= start + (long) blocks * BLOCK;
  }

  /** Durably adds a group, for which there must be room. */
  void append(Group group) throws IOException {
    append(group.seal(tail), Group.blocksFor(group.lines()));
  }

  /** Writes the last group that an earlier process left again, and goes on after it. */
  void rewrite(long position, int length) throws IOException {
    tail = position;
    append(read(position, length * BLOCK), length);
  }

  /** Frees the blocks before a position, which the image must hold durably. */
  void recycle(long position) throws IOException {
    Anchor.advanceHead(device, position);
    head = position;
  }

  /** Returns the lines of the group that was begun at a position, or 0 if none was. */
  int linesAt(long position) throws IOException {
    int lines = Group.linesOf(read(position, Group.HEADER), position);
    return position + Group.blocksFor(lines) <= head + blocks ? lines : 0;
  }

  /** Returns the blocks of the group at a position, if a whole one is there. */
  Optional<byte[]> groupAt(long position) throws IOException {
    int lines = linesAt(position);
    return lines == 0
        ? Optional.empty()
        : Optional.of(read(position, Group.blocksFor(lines) * BLOCK))
            .filter(group -> Group.isWhole(group, lines));
  }

  private byte[] read(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    int before = Math.min(length, blocksToEnd(position) * BLOCK);
    device.get(addressOf(position), bytes, 0, before);
    if (before < length) {
      device.get(start, bytes, before, length - before);
    }
    return bytes;
  }

  private void append(byte[] group, int length) throws IOException {
    int before = Math.min(length, blocksToEnd(tail)) * BLOCK;
    device.putDurably(addressOf(tail), group, 0, before);
    if (before < length * BLOCK) {
      device.putDurably(start, group, before, length * BLOCK - before);
    }
    tail += length;
  }

  private int blocksToEnd(long position) {
    return blocks - (int) (position & (blocks - 1));
  }

  private long addressOf(long position) {
    return start + (position & (blocks - 1)) * BLOCK;
  }
}
