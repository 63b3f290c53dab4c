package dev.memento.internal.pool;

import dev.memento.error.MementoException;
import dev.memento.error.PoolCorruptException;
import dev.memento.error.PoolFullException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Sealed;
import dev.memento.internal.heap.Space;
import dev.memento.internal.log.Anchor;
import dev.memento.internal.log.Device;
import dev.memento.internal.log.Reproducer;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Claims;
import dev.memento.lowlevel.Shape;
import java.io.IOException;

/**
 * The start of a pool's file, and with it the file's creation and growth.
 *
 * <pre>
 *      0  magic      commits the creation
 *      8  version    the format version
 *     16  length     the file's length in chunks; commits a growth
 *     24  state      how the pool was left
 *     64  roots      a block of three cells: the structures, the workers, the last id given
 *   4096  anchor     see {@link Anchor}
 *  32768  slots      see {@link Claims}
 * 557056  heap       up to the length; behind it, the log
 * </pre>
 *
 * <p>Version, length and state are {@link Sealed} words.
 *
 * <p>An empty file first becomes a stub marked as "being created", and only then grows. A file that
 * a crash left half made is thereby told from one that was wiped, which must not be reset.
 */
final class Header implements Space {
  static final long ROOTS = 64;
  static final int STRUCTURES = 0;
  static final int WORKERS = 1;
  static final int LAST_ID = 2;

  private static final Shape ROOTS_SHAPE = new Shape(3, 0, 0);
  static final long FORMAT_VERSION = 1;
  static final long MAGIC = 0x4F544E454D454D89L; // 0x89, "MEMENTO"
  private static final long BEING_CREATED = 0x6F746E656D656D89L; // 0x89, "memento"
  private static final long STUB_SIZE = 24;
  private static final int REWRITE_BYTES = 256 << 10;
  static final int FIRST_CHUNK = Chunks.covering(Claims.TABLE_END);

  static final long VERSION = 8;
  static final long LENGTH = 16;
  static final long STATE = 24;

  private final Medium medium;
  private final int maxChunks;
  private final long maxSize;
  private volatile boolean closing;

  /** Creates the pool if the medium holds none, checks the header, and replays any log. */
  Header(Medium medium, Settings settings) {
    this.medium = medium;
    maxChunks = Chunks.containing(settings.maxSize() - settings.logRoom());
    maxSize = settings.maxSize();
    if (isAbsent()) {
      create(Math.min(maxChunks, Math.max(FIRST_CHUNK, Chunks.covering(settings.initialSize()))));
    }
    check();
    if (medium instanceof Device device) {
      device.onFailedSync(this::distrust);
      Reproducer.recover(device);
      check();
      if (settings.salvage() && state().equals(PoolState.FAILED_SYNC)) {
        rewrite(device);
      }
    } else if (Anchor.hasLog(medium)) {
      throw new IllegalStateException(medium.name() + " has a log, which this medium cannot read");
    }
  }

  @Override
  public int first() {
    return FIRST_CHUNK;
  }

  @Override
  public int limit() {
    return (int) read(LENGTH);
  }

  @Override
  public int maxLimit() {
    return maxChunks;
  }

  @Override
  public long maxSize() {
    return maxSize;
  }

  @Override
  public void growTo(int limit) throws IOException {
    medium.grow(Chunks.bytes(limit));
    long seen;
    do {
      seen = medium.load(LENGTH);
    } while (Sealed.valueOf(seen) < limit
        && !medium.compareAndSet(LENGTH, seen, Sealed.word(LENGTH, limit)));
    Flusher flusher = medium.newFlusher();
    flusher.flush(LENGTH, Long.BYTES);
    flusher.fence();
  }

  @Override
  public void expectGrowthTo(int limit) {
    if (!closing) {
      medium.backlog().expectGrowthTo(Chunks.bytes(limit));
    }
  }

  /** Says that what is allocated from now on is the last, and so no sign of growth to come. */
  void expectClose() {
    closing = true;
  }

  PoolState state() {
    return PoolState.decode(read(STATE))
        .orElseThrow(() -> corrupt("is damaged: its header has a state that no pool can be in"));
  }

  /** Changes the state durably. What it vouches for must be durable already. */
  void setState(PoolState state) {
    store(state);
    medium.sync();
  }

  /** Marks the pool as in use. If that fails, a closed one stays closed: nothing has changed it. */
  void setInUse() {
    PoolState before = state();
    try {
      setState(PoolState.openOn(medium));
    } catch (MementoException failedSync) {
      if (before.use() == PoolState.Use.CLOSED) {
        store(before);
      }
      throw failedSync;
    }
  }

  private void store(PoolState state) {
    medium.store(STATE, Sealed.word(STATE, state.encode()));
  }

  /**
   * After a failed sync the system still shows pages that it will never write, so a pool without a
   * log looks whole until they leave the cache. This mark needs no sync: a restart of the machine,
   * which could lose it, has the pool refused anyway.
   */
  private void distrust() {
    if (state().use() == PoolState.Use.OPEN_UNTIL_REBOOT) {
      store(PoolState.FAILED_SYNC);
    }
  }

  /**
   * Brings the disk into line with the cache, whose pages a sync passes over unless they are
   * written again. It comes before salvage looks at them, since until then each may yet turn stale.
   */
  private void rewrite(Device device) {
    byte[] pages = new byte[REWRITE_BYTES];
    long end = Chunks.bytes(limit());
    try {
      for (long at = 0; at < end; at += pages.length) {
        int length = (int) Math.min(pages.length, end - at);
        device.get(at, pages, 0, length);
        device.put(at, pages, 0, length);
      }
    } catch (IOException e) {
      throw new MementoException("Cannot salvage " + device.name() + ": " + e.getMessage(), e);
    }
    device.sync();
  }

  private boolean isAbsent() {
    long size = medium.size();
    if (size == STUB_SIZE && (medium.load(0) | medium.load(8) | medium.load(16)) == 0) {
      return true;
    }
    return size == 0 || (size >= STUB_SIZE && medium.load(0) == BEING_CREATED);
  }

  private void create(int chunks) {
    try {
      medium.grow(STUB_SIZE);
      medium.store(0, BEING_CREATED);
      medium.sync();
      medium.grow(Chunks.bytes(chunks));
    } catch (IOException noRoom) {
      throw new PoolFullException(
          "%s cannot be created with the %d bytes it needs: %s"
              .formatted(medium.name(), Chunks.bytes(chunks), noRoom.getMessage()),
          noRoom);
    }
    medium.store(VERSION, Sealed.word(VERSION, FORMAT_VERSION));
    medium.store(LENGTH, Sealed.word(LENGTH, chunks));
    store(PoolState.closed(PoolState.NO_SNAPSHOT));
    medium.store(ROOTS, Block.header(ROOTS_SHAPE));
    medium.store(Block.word(ROOTS, STRUCTURES), Name.END);
    medium.store(Block.word(ROOTS, WORKERS), Name.END);
    Anchor.create(medium);
    medium.sync();
    medium.store(0, MAGIC); // Durable with the first change of state, before any use.
  }

  private void check() {
    long magic = medium.size() < Long.BYTES ? -1 : medium.load(0);
    if (magic == 0) {
      throw corrupt("starts with zeros where a pool has its header");
    }
    if (magic != MAGIC) {
      boolean hasVersion = medium.size() >= STUB_SIZE && Sealed.isIntact(medium, VERSION);
      throw corrupt(
          hasVersion
              ? "is damaged: its first eight bytes are overwritten"
              : "is not a Memento pool");
    }
    if (medium.size() < Claims.TABLE) {
      throw corrupt("is cut off within its header, at " + medium.size() + " bytes");
    }
    if (read(VERSION) != FORMAT_VERSION) {
      throw corrupt(
          "has format version %d, and this release reads only version %d"
              .formatted(read(VERSION), FORMAT_VERSION));
    }
    checkLength();
    if (medium.load(ROOTS) != Block.header(ROOTS_SHAPE)) {
      throw corrupt("is damaged: its table of roots is overwritten");
    }
  }

  private void checkLength() {
    if (read(LENGTH) < FIRST_CHUNK || read(LENGTH) > Chunks.containing(Settings.LARGEST)) {
      throw corrupt("is damaged: its header has a length that no pool can have");
    }
    if (medium.size() < Chunks.bytes(limit())) {
      throw corrupt(
          "is cut off: it has %d of its %d bytes".formatted(medium.size(), Chunks.bytes(limit())));
    }
  }

  private long read(long address) {
    return Sealed.read(medium, address);
  }

  private MementoException corrupt(String problem) {
    return new PoolCorruptException(medium.name() + " " + problem);
  }
}
