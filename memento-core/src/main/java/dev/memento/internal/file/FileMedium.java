package dev.memento.internal.file;

import dev.memento.error.MementoException;
import dev.memento.internal.log.Device;
import dev.memento.internal.medium.Backlog;
import dev.memento.internal.medium.Copies;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.MappedWords;
import dev.memento.internal.medium.Persistence;
import dev.memento.internal.monitor.Monitor;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.Objects;

/**
 * A medium in a mapped file that this process owns.
 *
 * <p>This one class serves every mode but the log, so that calls to {@link #load}, {@link #store}
 * and {@link #compareAndSet} see a single type; only the {@link Mapper} and its flushers differ. No
 * method is affected by an interrupt, or clears it.
 */
public final class FileMedium implements Device {
  /** What a fence is to achieve. */
  public enum Mode {
    /** Cache-line write-back on DAX. Elsewhere nothing: there, a log must go on top. */
    POWER_SAFE,

    /** Nothing; stores survive the process anyway. */
    PROCESS_SAFE,

    /** The work that it does on persistent memory, on any file. */
    EMULATED_PMEM
  }

  /** The greatest size. Its windows take a quarter of the mappings that Linux allows a process. */
  static final long MAX_SIZE = 1L << 40;

  /** A file this long has been through a whole growth before, or was given its name by others. */
  private static final long ESTABLISHED = 4096;

  private static final VarHandle WORD =
      MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final String name;
  private final OwnedFile file;
  private final Mapper mapper;
  private final Windows windows;
  private final Disk disk;
  private final Backlog backlog;
  private final boolean survivesPowerLoss;
  private final long bootId = Platform.bootId();
  private final Object resizing = new Object();

  /** Starts at 0, since an earlier owner may have died between growing and forcing. */
  private volatile long durableSize;

  FileMedium(String name, OwnedFile file, Mapper mapper, Mode mode) throws IOException {
    survivesPowerLoss = mode == Mode.POWER_SAFE;
    this.name = name;
    this.file = file;
    this.mapper = mapper;
    disk = new Disk(name, file);
    backlog = new Soundness(disk);
    windows = new Windows(name);
    long length = file.channel().size();
    checkLimit(length);
    windows.extend(mapper, length);
  }

  /**
   * Locks and maps a file, as it is. An absent file is created empty.
   *
   * @throws dev.memento.error.PoolInUseException if it is open, in this process or another
   * @throws MementoException if it cannot be opened, or the mode needs a shim that cannot be loaded
   */
  public static Device open(Path path, Mode mode) {
    return Opener.open(
        Objects.requireNonNull(path, "path"), Objects.requireNonNull(mode, "mode"), Dax::holds);
  }

  @Override
  public long load(long address) {
    try {
      return MappedWords.load(windows.wordsOf(address), Windows.word(address));
    } catch (IndexOutOfBoundsException outside) {
      throw windows.badAddress(address, Long.BYTES);
    }
  }

  @Override
  public void store(long address, long value) {
    try {
      MappedWords.store(windows.wordsOf(address), Windows.word(address), value);
    } catch (IndexOutOfBoundsException outside) {
      throw windows.badAddress(address, Long.BYTES);
    }
  }

  @Override
  public void storeFour(long address, long first, long second, long third, long fourth) {
    if (!windows.hasInOne(address, 4)) {
      Device.super.storeFour(address, first, second, third, fourth);
      return;
    }
    int at = Windows.word(address);
    windows
        .wordsOf(address)
        .put(at, first)
        .put(at + 1, second)
        .put(at + 2, third)
        .put(at + 3, fourth);
  }

  @Override
  public void loadWords(long address, long[] target, int count) {
    if (windows.hasInOne(address, count)) {
      MappedWords.load(windows.wordsOf(address), Windows.word(address), target, count);
    } else {
      Device.super.loadWords(address, target, count);
    }
  }

  @Override
  public void storeWords(long address, long[] source, int count) {
    if (windows.hasInOne(address, count)) {
      MappedWords.store(windows.wordsOf(address), Windows.word(address), source, count);
    } else {
      Device.super.storeWords(address, source, count);
    }
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    return WORD.compareAndSet(windows.ofWord(address), Windows.offset(address), expected, update);
  }

  @Override
  public long loadFixed(long address) {
    try {
      return windows.wordsOf(address).get(Windows.word(address));
    } catch (IndexOutOfBoundsException outside) {
      throw windows.badAddress(address, Long.BYTES);
    }
  }

  @Override
  public void read(long address, byte[] target) {
    read(address, target, target.length);
  }

  @Override
  public void read(long address, byte[] target, int length) {
    windows.checkRange(address, length);
    for (int done = 0; done != length; ) {
      long at = address + done;
      int part = Math.min(length - done, Windows.BYTES - Windows.offset(at));
      Copies.get(windows.of(at), Windows.offset(at), target, done, part);
      done += part;
    }
  }

  @Override
  public void write(long address, byte[] source) {
    write(address, source, source.length);
  }

  @Override
  public void write(long address, byte[] source, int length) {
    windows.checkRange(address, length);
    for (int done = 0; done != length; ) {
      long at = address + done;
      int part = Math.min(length - done, Windows.BYTES - Windows.offset(at));
      Copies.put(windows.of(at), Windows.offset(at), source, done, part);
      done += part;
    }
  }

  @Override
  public void get(long address, byte[] target, int offset, int length) throws IOException {
    windows.checkRange(address, length);
    disk.get(address, target, offset, length);
  }

  @Override
  public void put(long address, byte[] source, int offset, int length) throws IOException {
    windows.checkRange(address, length);
    disk.put(address, source, offset, length);
  }

  @Override
  public void putDurably(long address, byte[] source, int offset, int length) throws IOException {
    windows.checkRange(address, length);
    disk.putDurably(address, source, offset, length);
  }

  @Override
  public PrivateMapping mapPrivately(long address, int length) throws IOException {
    windows.checkRange(address, length);
    Mapping mapping =
        Uninterruptible.call(
            () -> JdkMappings.map(file.channel(), MapMode.PRIVATE, address, length));
    return new PrivateMapping(mapping.buffer(), mapping.unmapper()::run);
  }

  @Override
  public void mapTogether(Mappings work) throws IOException {
    Uninterruptible.run(work::make);
  }

  @Override
  public Flusher newFlusher() {
    return mapper.newFlusher(windows, disk);
  }

  @Override
  public void sync() {
    windows.checkOpen();
    if (!Platform.LINUX) {
      // Only Linux promises that forcing a file covers stores through its mappings.
      long end = windows.size();
      for (long at = 0; at < end; at = Windows.next(at)) {
        long start = at;
        disk.force(() -> windows.force(start, Windows.lengthWithin(start, end)));
      }
    }
    disk.forceFile();
  }

  @Override
  public void onFailedSync(Runnable action) {
    disk.onFailure(action);
  }

  @Override
  public Backlog backlog() {
    return backlog;
  }

  @Override
  public long size() {
    return windows.size();
  }

  @Override
  public void grow(long size) throws IOException {
    windows.checkOpen();
    checkLimit(size);
    if (size > durableSize) {
      Uninterruptible.run(() -> resize(size));
    }
  }

  private void resize(long size) throws IOException {
    synchronized (resizing) {
      windows.checkOpen();
      if (size <= durableSize) {
        return;
      }
      long before = windows.size();
      try {
        disk.reserve(before, size);
        if (survivesPowerLoss || durableSize == 0 || size <= before) {
          disk.forceFile();
        } else {
          disk.forceLength(size);
        }
        if (durableSize == 0) {
          forceName(before < ESTABLISHED);
        }
        windows.extend(mapper, size);
      } catch (IOException | RuntimeException e) {
        try {
          file.channel().truncate(before);
        } catch (IOException truncating) {
          e.addSuppressed(truncating);
        }
        throw e;
      }
      durableSize = windows.size();
    }
  }

  /** Only a new file's name has to be forced: a folder may be unreadable, or have been renamed. */
  private void forceName(boolean isNew) throws IOException {
    try {
      disk.forceFolder();
    } catch (IOException unopened) {
      if (isNew) {
        throw new IOException(
            "its folder cannot be read, which it takes to make a new name durable: " + unopened,
            unopened);
      }
    }
  }

  private static void checkLimit(long size) throws IOException {
    if (size > MAX_SIZE) {
      throw new IOException(size + " bytes is above the limit of 1 TiB");
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Monitor monitor() {
    return disk.monitor;
  }

  @Override
  public Persistence persistence() {
    return mapper.persistence();
  }

  @Override
  public long bootId() {
    return bootId;
  }

  @Override
  public void close() {
    synchronized (resizing) {
      try (file) {
        windows.close();
      } catch (IOException e) {
        throw new MementoException("Cannot close " + name + ": " + e.getMessage(), e);
      }
    }
  }

  /** Nothing is put off here, but a failed sync ends the pool all the same. */
  private record Soundness(Disk disk) implements Backlog {
    @Override
    public void checkSound() {
      disk.checkSound();
    }

    @Override
    public void onFailure(Runnable action) {
      disk.onFailure(action);
    }
  }
}
