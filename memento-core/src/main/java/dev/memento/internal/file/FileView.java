package dev.memento.internal.file;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.memento.error.PoolCorruptException;
import dev.memento.error.PoolInUseException;
import dev.memento.internal.log.Device;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Persistence;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import jdk.nio.mapmode.ExtendedMapMode;

/**
 * A pool's file, mapped read-only, as a device that recovery can run on: whatever is written stays
 * in this object. It holds the file's lock, so no owner can come while it is open.
 *
 * <p>For one thread, in a process that has not opened the pool: closing it would drop that lock.
 */
public final class FileView implements Device {
  /** What messages call the file, whose path the user of a view has just given. */
  public static final String NAME = "the file";

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final FileChannel channel;
  private final List<Mapping> windows = new ArrayList<>();
  private final Patches patches = new Patches();
  private final byte[] word = new byte[Long.BYTES];
  private long fileSize;
  private long size;

  private FileView(FileChannel channel) {
    this.channel = channel;
  }

  /**
   * Locks and maps a file.
   *
   * @param exclusive whether to keep other views out too, which takes permission to write
   * @throws PoolInUseException if it is open
   */
  public static FileView open(Path path, boolean exclusive) throws IOException {
    BasicFileAttributes before = Files.readAttributes(path, BasicFileAttributes.class);
    if (!before.isRegularFile()) {
      String reason = before.isDirectory() ? "it is a folder" : "it is not a regular file";
      throw new FileSystemException(path.toString(), null, reason);
    }
    FileView view =
        new FileView(
            exclusive ? FileChannel.open(path, READ, WRITE) : FileChannel.open(path, READ));
    try {
      // If a compaction has replaced the file meanwhile, this is the lock of the old one.
      if (!view.tryLock(exclusive)
          || !Objects.equals(
              before.fileKey(), Files.readAttributes(path, BasicFileAttributes.class).fileKey())) {
        throw new PoolInUseException(NAME + " is in use; close the program that has it open");
      }
      view.map();
      return view;
    } catch (IOException | RuntimeException failure) {
      try (view) {
        throw failure;
      }
    }
  }

  /** Returns whether the file is on persistent memory; false if in doubt. */
  public boolean isOnPersistentMemory() {
    try {
      if (Platform.LINUX && fileSize > 0) {
        JdkMappings.map(channel, ExtendedMapMode.READ_ONLY_SYNC, 0, 1).unmapper().run();
        return true;
      }
      return false;
    } catch (IOException | UnsupportedOperationException refused) {
      return false;
    }
  }

  @Override
  public long load(long address) {
    checkRange(address, Long.BYTES);
    if (address % Long.BYTES == 0
        && address + Long.BYTES <= fileSize
        && !patches.mayCover(address)) {
      return windowOf(address).getLong(Windows.offset(address));
    }
    read(address, word);
    return (long) WORD.get(word, 0);
  }

  @Override
  public void store(long address, long value) {
    WORD.set(word, 0, value);
    write(address, word);
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    boolean matches = load(address) == expected;
    if (matches) {
      store(address, update);
    }
    return matches;
  }

  @Override
  public void read(long address, byte[] target) {
    checkRange(address, target.length);
    copy(address, target);
  }

  @Override
  public void write(long address, byte[] source) {
    put(address, source, 0, source.length);
  }

  @Override
  public void get(long address, byte[] target, int offset, int length) {
    byte[] exact = new byte[length];
    read(address, exact);
    System.arraycopy(exact, 0, target, offset, length);
  }

  @Override
  public void put(long address, byte[] source, int offset, int length) {
    checkRange(address, length);
    long start = address & -LINE;
    int lead = (int) (address - start);
    byte[] before = new byte[(lead + length + LINE - 1) & -LINE];
    copy(start, before);
    byte[] after = before.clone();
    System.arraycopy(source, offset, after, lead, length);
    for (int at = 0; at < after.length; at += LINE) {
      if (!Arrays.equals(before, at, at + LINE, after, at, at + LINE)) {
        patches.put(start + at, after, at);
      }
    }
  }

  @Override
  public void putDurably(long address, byte[] source, int offset, int length) {
    put(address, source, offset, length);
  }

  @Override
  public PrivateMapping mapPrivately(long address, int length) {
    throw new UnsupportedOperationException("No pool runs on a view");
  }

  @Override
  public Flusher newFlusher() {
    throw new UnsupportedOperationException("No pool runs on a view");
  }

  @Override
  public void sync() {}

  @Override
  public long size() {
    return size;
  }

  @Override
  public long fileSize() {
    return fileSize;
  }

  @Override
  public void grow(long newSize) {
    size = Math.max(size, newSize);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Persistence persistence() {
    return Persistence.PLAIN_MAPPING;
  }

  @Override
  public long bootId() {
    return Platform.bootId();
  }

  @Override
  public void close() {
    size = 0;
    try (channel) {
      while (!windows.isEmpty()) {
        windows.remove(windows.size() - 1).unmapper().run();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean tryLock(boolean exclusive) throws IOException {
    try {
      return channel.tryLock(OwnedFile.LOCKED_BYTE, 1, !exclusive) != null;
    } catch (OverlappingFileLockException heldHere) {
      return false;
    }
  }

  private void map() throws IOException {
    long length = channel.size();
    if (length > FileMedium.MAX_SIZE) {
      throw new IOException(length + " bytes is above the limit of 1 TiB");
    }
    for (long at = 0; at < length; at = Windows.next(at)) {
      windows.add(
          JdkMappings.map(channel, MapMode.READ_ONLY, at, Windows.lengthWithin(at, length)));
      windowOf(at).order(ByteOrder.LITTLE_ENDIAN);
    }
    fileSize = length;
    size = length;
  }

  /** What lies beyond the file reads as zeros. */
  private void copy(long address, byte[] target) {
    long end = Math.max(address, Math.min(address + target.length, fileSize));
    for (long at = address; at < end; at = Windows.next(at)) {
      int done = (int) (at - address);
      windowOf(at).get(Windows.offset(at), target, done, Windows.lengthWithin(at, end));
    }
    Arrays.fill(target, (int) (end - address), target.length, (byte) 0);
    patches.applyTo(address, target);
  }

  private ByteBuffer windowOf(long address) {
    return windows.get(Windows.index(address)).buffer();
  }

  private void checkRange(long address, int length) {
    if (address < 0 || length > size - address) {
      throw new PoolCorruptException(
          NAME + " is damaged: a link leads to offset " + address + ", which is past its end");
    }
  }
}
