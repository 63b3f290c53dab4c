package dev.memento.internal.file;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.medium.Addresses;
import dev.memento.internal.medium.MappedWords;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.MappedByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A file as a row of mapped windows, each {@link #BYTES} long except the last.
 *
 * <p>Growth maps the last window again, longer. The shorter mapping shows the same pages and stays
 * until {@link #close}, since other threads may still be using it. The arrays are replaced, never
 * changed, and {@code size} is written after them: whoever has checked an address against it finds
 * a window that covers the address. The caller lets one thread at a time extend or close.
 */
final class Windows implements AutoCloseable {
  private static final int SHIFT = 26;
  static final int BYTES = 1 << SHIFT;

  private final String name;
  private final List<Mapping> mappings = new ArrayList<>();

  private volatile ByteBuffer[] buffers = {};
  private volatile LongBuffer[] words = {};
  private volatile long[] addresses = {};
  private volatile long size;
  private volatile boolean closed;

  Windows(String name) {
    this.name = name;
  }

  static int index(long address) {
    return (int) (address >>> SHIFT);
  }

  static int offset(long address) {
    return (int) address & (BYTES - 1);
  }

  /** Returns the index of a word in its window. */
  static int word(long address) {
    return offset(address) >>> 3;
  }

  /** Returns the first address of the window after the one that holds {@code address}. */
  static long next(long address) {
    return (address | (BYTES - 1)) + 1;
  }

  /** Returns how much of the range from {@code start} to {@code end} is in its first window. */
  static int lengthWithin(long start, long end) {
    return (int) (Math.min(end, next(start)) - start);
  }

  long size() {
    return size;
  }

  /** Returns the window that holds a word, having checked the word's address. */
  ByteBuffer ofWord(long address) {
    if (!Addresses.hasWord(size, address)) {
      throw badAddress(address, Long.BYTES);
    }
    return of(address);
  }

  /**
   * Returns the words of the window that holds a word. To save a check, an address past the end
   * throws {@link IndexOutOfBoundsException}, here or when they are used.
   */
  LongBuffer wordsOf(long address) {
    if ((address & ~(FileMedium.MAX_SIZE - Long.BYTES)) != 0) {
      throw badAddress(address, Long.BYTES);
    }
    return words[index(address)];
  }

  /** Returns the window that holds an address that has been checked. */
  ByteBuffer of(long address) {
    return buffers[index(address)];
  }

  /** Returns where an address that has been checked lies in the process, if the shim mapped it. */
  long processAddress(long address) {
    return addresses[index(address)] + offset(address);
  }

  /** Returns whether one window holds so many words from an address on, and at least one. */
  boolean hasInOne(long address, int count) {
    return count > 0
        && word(address) + (long) count <= BYTES / Long.BYTES
        && address <= size - (long) count * Long.BYTES;
  }

  void checkRange(long address, long length) {
    if (!Addresses.hasRange(size, address, length)) {
      throw badAddress(address, length);
    }
  }

  void checkOpen() {
    if (closed) {
      throw new IllegalStateException(name + " is closed");
    }
  }

  /** Forces the pages of a range that lies in one window, if the JDK mapped it. */
  void force(long address, int length) {
    checkRange(address, length);
    ((MappedByteBuffer) of(address)).force(offset(address), length);
  }

  /** Maps the file up to {@code end}, or on failure changes nothing. */
  void extend(Mapper mapper, long end) throws IOException {
    if (end <= size) {
      return;
    }
    int count = index(end - 1) + 1;
    ByteBuffer[] moreBuffers = Arrays.copyOf(buffers, count);
    LongBuffer[] moreWords = Arrays.copyOf(words, count);
    long[] moreAddresses = Arrays.copyOf(addresses, count);
    int kept = mappings.size();
    try {
      for (long start = size - offset(size); start < end; start += BYTES) {
        Mapping mapping = mapper.map(start, lengthWithin(start, end));
        mappings.add(mapping);
        moreBuffers[index(start)] = mapping.buffer();
        moreWords[index(start)] = MappedWords.viewOf(mapping.buffer());
        moreAddresses[index(start)] = mapping.address();
      }
    } catch (IOException | RuntimeException e) {
      unmapDownTo(kept);
      throw e;
    }
    buffers = moreBuffers;
    words = moreWords;
    addresses = moreAddresses;
    size = end;
  }

  @Override
  public void close() throws IOException {
    closed = true;
    size = 0;
    words = new LongBuffer[0];
    unmapDownTo(0);
  }

  private void unmapDownTo(int count) throws IOException {
    while (mappings.size() > count) {
      mappings.remove(mappings.size() - 1).unmapper().run();
    }
  }

  PoolCorruptException badAddress(long address, long length) {
    checkOpen();
    return Addresses.outside(name, size, address, length);
  }
}
