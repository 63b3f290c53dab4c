package dev.memento.internal.log;

import static dev.memento.internal.log.Ring.BLOCK;
import static dev.memento.internal.medium.Medium.LINE;

import dev.memento.internal.log.Device.PrivateMapping;
import dev.memento.internal.medium.Addresses;
import dev.memento.internal.medium.Copies;
import dev.memento.internal.medium.MappedWords;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The pool as threads see it: copy-on-write mappings of its image. A page takes memory from its
 * first store until it is {@linkplain #drop dropped}.
 *
 * <p>Two private mappings of one range would drift apart, so growth maps only what is new, as
 * further pieces. A table by mebibyte leads to them.
 */
final class Shadow {
  private static final int SLOT_SHIFT = 20;
  private static final int PAGE_SHIFT = Integer.numberOfTrailingZeros(BLOCK);
  private static final int MAX_PIECE = 64 << 20;

  private static final VarHandle WORD =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle COPY =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle BITS = MethodHandles.arrayElementVarHandle(long[].class);

  private static final class Piece {
    final long start;
    final long end;

    /** A bit for each page that has been stored to. */
    final long[] changed;

    PrivateMapping mapping;
    ByteBuffer buffer;
    LongBuffer words;
    volatile @Nullable Piece next;

    Piece(long start, long end, PrivateMapping mapping) {
      this.start = start;
      this.end = end;
      this.mapping = mapping;
      buffer = mapping.buffer();
      words = MappedWords.viewOf(buffer);
      changed = new long[(int) ((end - start) / BLOCK / Long.SIZE) + 1];
    }

    int offset(long address) {
      return (int) (address - start);
    }

    int word(long address) {
      return offset(address) >>> 3;
    }

    int page(long address) {
      return offset(address) >>> PAGE_SHIFT;
    }

    int lengthWithin(long from, long to) {
      return (int) (Math.min(to, end) - from);
    }

    boolean hasChanged(int page) {
      return (changed[page >>> 6] & (1L << page)) != 0;
    }
  }

  private final Device device;
  private final long limit;
  private final List<Piece> pieces = new ArrayList<>();
  private final AtomicLong weight = new AtomicLong();

  /** The piece that holds the first byte of each mebibyte. Replaced, never changed. */
  private volatile Piece[] table = new Piece[0];

  private volatile long size;
  private volatile long allowed;
  private volatile boolean overweight;

  /** Creates a shadow of size 0, whose changed pages may take {@code limit} bytes. */
  Shadow(Device device, long limit) {
    this.device = device;
    this.limit = limit;
    allowed = limit;
  }

  long size() {
    return size;
  }

  long load(long address) {
    Piece piece = pieceOf(address);
    return MappedWords.load(piece.words, piece.word(address));
  }

  void store(long address, long value) {
    Piece piece = changing(address);
    MappedWords.store(piece.words, piece.word(address), value);
  }

  long loadFixed(long address) {
    Piece piece = pieceOf(address);
    return piece.words.get(piece.word(address));
  }

  /** Returns whether so many words from an address on are in one page, as the next three need. */
  static boolean isInOnePage(long address, int count) {
    return count > 0 && (address & (BLOCK - 1)) + (long) count * Long.BYTES <= BLOCK;
  }

  void storeFour(long address, long first, long second, long third, long fourth) {
    Piece piece = changing(address);
    int at = piece.word(address);
    piece.words.put(at, first).put(at + 1, second).put(at + 2, third).put(at + 3, fourth);
  }

  void loadWords(long address, long[] target, int count) {
    Piece piece = pieceOf(address);
    MappedWords.load(piece.words, piece.word(address), target, count);
  }

  void storeWords(long address, long[] source, int count) {
    Piece piece = changing(address);
    MappedWords.store(piece.words, piece.word(address), source, count);
  }

  boolean compareAndSet(long address, long expected, long update) {
    Piece piece = changing(address);
    return WORD.compareAndSet(piece.buffer, piece.offset(address), expected, update);
  }

  void read(long address, byte[] target, int length) {
    checkRange(address, length);
    long end = address + length;
    for (long at = address; at < end; ) {
      Piece piece = pieceOf(at);
      Copies.get(
          piece.buffer,
          piece.offset(at),
          target,
          (int) (at - address),
          piece.lengthWithin(at, end));
      at = piece.end;
    }
  }

  void write(long address, byte[] source, int length) {
    checkRange(address, length);
    long end = address + length;
    for (long at = address; at < end; ) {
      Piece piece = changing(at);
      long pageEnd = Math.min(end, (at & -BLOCK) + BLOCK);
      Copies.put(
          piece.buffer, piece.offset(at), source, (int) (at - address), (int) (pageEnd - at));
      at = pageEnd;
    }
  }

  /** Copies a line that other threads may be changing, so word by word. */
  void copyLine(long address, byte[] target, int offset) {
    Piece piece = pieceOf(address);
    LongBuffer words = piece.words;
    int first = piece.word(address);
    for (int i = 0; i < LINE / Long.BYTES; i++) {
      COPY.set(target, offset + i * Long.BYTES, words.get(first + i));
    }
  }

  void checkRange(long address, long length) {
    if (!Addresses.hasRange(size, address, length)) {
      throw badAddress(address, length);
    }
  }

  /** Maps the image up to {@code end}, a multiple of the page size. One thread at a time. */
  void extend(long end) throws IOException {
    while (size < end) {
      int length = (int) Math.min(end - size, MAX_PIECE);
      Piece piece = new Piece(size, size + length, device.mapPrivately(size, length));
      Piece[] longer = Arrays.copyOf(table, (int) ((piece.end - 1) >>> SLOT_SHIFT) + 1);
      Arrays.fill(longer, table.length, longer.length, piece);
      if (!pieces.isEmpty()) {
        pieces.get(pieces.size() - 1).next = piece;
      }
      pieces.add(piece);
      table = longer;
      size = piece.end;
    }
  }

  /** Returns the lines that differ from the image. Both must be at rest. */
  Ranges differences() throws IOException {
    Ranges ranges = new Ranges();
    byte[] ours = new byte[BLOCK];
    byte[] theirs = new byte[BLOCK];
    for (Piece piece : pieces) {
      for (long page = piece.start; page < piece.end; page += BLOCK) {
        if (piece.hasChanged(piece.page(page))) {
          device.get(page, theirs, 0, BLOCK);
          read(page, ours, BLOCK);
          for (int at = 0; at < BLOCK; at += LINE) {
            if (!Arrays.equals(ours, at, at + LINE, theirs, at, at + LINE)) {
              ranges.add(page + at, LINE);
            }
          }
        }
      }
    }
    return ranges;
  }

  boolean isOverweight() {
    return overweight;
  }

  /** Allows another quarter of the limit. */
  void allowMore() {
    allowed = weight.get() + limit / 4;
    overweight = false;
  }

  /** Frees the changed pages, which the image must hold. No other thread may touch the shadow. */
  void drop() throws IOException {
    for (Piece piece : pieces) {
      if (Arrays.stream(piece.changed).anyMatch(bits -> bits != 0)) {
        PrivateMapping used = piece.mapping;
        piece.mapping = device.mapPrivately(piece.start, piece.offset(piece.end));
        piece.buffer = piece.mapping.buffer();
        piece.words = MappedWords.viewOf(piece.buffer);
        Arrays.fill(piece.changed, 0);
        used.unmapper().close();
      }
    }
    weight.set(0);
    allowed = limit;
    overweight = false;
  }

  void close() throws IOException {
    size = 0;
    while (!pieces.isEmpty()) {
      pieces.remove(pieces.size() - 1).mapping.unmapper().close();
    }
  }

  private Piece changing(long address) {
    Piece piece = pieceOf(address);
    int page = piece.page(address);
    if (!piece.hasChanged(page)) {
      markChanged(piece, page);
    }
    return piece;
  }

  private void markChanged(Piece piece, int page) {
    long before = (long) BITS.getAndBitwiseOr(piece.changed, page >>> 6, 1L << page);
    if ((before & (1L << page)) == 0 && weight.addAndGet(BLOCK) > allowed) {
      overweight = true;
    }
  }

  private Piece pieceOf(long address) {
    if (!Addresses.hasWord(size, address)) {
      throw badAddress(address, Long.BYTES);
    }
    Piece piece = table[(int) (address >>> SLOT_SHIFT)];
    while (address >= piece.end) {
      piece = Objects.requireNonNull(piece.next);
    }
    return piece;
  }

  private RuntimeException badAddress(long address, long length) {
    if (size == 0) {
      return new IllegalStateException(device.name() + " is closed");
    }
    return Addresses.outside(device.name(), size, address, length);
  }
}
