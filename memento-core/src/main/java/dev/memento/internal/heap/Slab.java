package dev.memento.internal.heap;

import dev.memento.error.PoolCorruptException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A run of chunks cut into blocks of one size: many small blocks in one chunk, or one large block.
 * It exists only in ordinary memory.
 *
 * <p>Lock-free. A bit is set for each free block, and {@code available} never exceeds the number of
 * set bits: freeing sets the bit first, and taking lowers the count first, so a taker always finds
 * the bits it has reserved.
 */
final class Slab {
  private static final int DISSOLVED = -1;

  final long start;
  final long blockSize;
  final int sizeClass;
  final int capacity;

  /** Whether the slab was cut from the reserve, and so is closed to values. */
  boolean reserved;

  private final AtomicLongArray freeBits;
  private final AtomicInteger available;

  /** Creates a slab whose blocks are all in use, or all free. */
  Slab(int firstChunk, long blockSize, boolean free) {
    this.start = Chunks.bytes(firstChunk);
    this.blockSize = blockSize;
    sizeClass = SizeClass.of(blockSize);
    capacity = (int) Math.max(1, Chunks.SIZE / blockSize);
    freeBits = new AtomicLongArray((capacity + 63) / 64);
    available = new AtomicInteger(free ? capacity : 0);
    for (int left = available.get(), word = 0; left > 0; left -= 64, word++) {
      freeBits.setPlain(word, left >= 64 ? -1L : (1L << left) - 1);
    }
  }

  static PoolCorruptException freedTwice(long address) {
    return new PoolCorruptException(
        "The pool is damaged: a stray link would have the block at offset %d freed twice"
            .formatted(address));
  }

  int firstChunk() {
    return Chunks.containing(start);
  }

  int chunks() {
    return Chunks.covering(blockSize);
  }

  int available() {
    return available.get();
  }

  /** Moves up to {@code wanted} blocks into {@code target}; returns how many are left. */
  int take(int wanted, Longs target) {
    int before = available.getAndUpdate(count -> count - Math.min(wanted, Math.max(count, 0)));
    int reserved = Math.min(wanted, before);
    for (int word = 0, missing = reserved; missing > 0; word = (word + 1) % freeBits.length()) {
      long bits = freeBits.get(word);
      long rest = bits;
      for (int i = 0; i < missing && rest != 0; i++) {
        rest &= rest - 1;
      }
      if (bits != 0 && freeBits.compareAndSet(word, bits, rest)) {
        for (long mine = bits ^ rest; mine != 0; mine &= mine - 1, missing--) {
          target.add(address(64 * word + Long.numberOfTrailingZeros(mine)));
        }
      }
    }
    return before - reserved;
  }

  /** Frees a block; returns how many are now available. */
  int give(long address) {
    int index = indexOf(address);
    long bit = 1L << index;
    if ((freeBits.getAndAccumulate(index / 64, bit, (bits, mask) -> bits | mask) & bit) != 0) {
      throw freedTwice(address);
    }
    return available.incrementAndGet();
  }

  /** Ends the slab's life if all its blocks are free. */
  boolean dissolve() {
    return available.compareAndSet(capacity, DISSOLVED);
  }

  boolean startsBlock(long address) {
    return (address - start) % blockSize == 0 && indexOf(address) < capacity;
  }

  long address(int index) {
    return start + index * blockSize;
  }

  boolean isInUse(long address) {
    return !isFree(indexOf(address));
  }

  boolean isFree(int index) {
    return (freeBits.get(index / 64) & (1L << index)) != 0;
  }

  /** Takes one particular block, while the pool opens; returns false if it was taken already. */
  boolean mark(long address) {
    int index = indexOf(address);
    if (!isFree(index)) {
      return false;
    }
    setBitmapWord(index / 64, bitmapWord(index / 64) & ~(1L << index));
    return true;
  }

  int bitmapLength() {
    return freeBits.length();
  }

  long bitmapWord(int word) {
    return freeBits.get(word);
  }

  /** Replaces a part of the bitmap, while the pool opens. */
  void setBitmapWord(int word, long bits) {
    available.setPlain(available() + Long.bitCount(bits) - Long.bitCount(bitmapWord(word)));
    freeBits.setPlain(word, bits);
  }

  private int indexOf(long address) {
    return (int) (address - start) / (int) blockSize;
  }
}
