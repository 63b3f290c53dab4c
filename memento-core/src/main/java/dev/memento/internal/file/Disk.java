package dev.memento.internal.file;

import static java.nio.file.StandardOpenOption.READ;

import dev.memento.error.MementoException;
import dev.memento.internal.monitor.Monitor;
import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A file's space on its disk, and every request to make it durable.
 *
 * <p>After a failed write-back, Linux marks the pages clean and tells one caller, so a retry
 * reports success for lost data. Hence the first failure is final. And forces take turns: otherwise
 * one thread could be told of the loss of another's pages, while that other returns content.
 */
final class Disk {
  /** A descriptor that no interrupt closes. Accesses in a row need no seek. */
  private static final class Descriptor {
    private final RandomAccessFile file;
    private long position;

    Descriptor(RandomAccessFile file) {
      this.file = file;
    }

    synchronized void read(long address, byte[] target, int offset, int length) throws IOException {
      moveTo(address);
      try {
        file.readFully(target, offset, length);
      } catch (EOFException silent) {
        throw new IOException("the file was cut off before offset " + (address + length), silent);
      }
      position = address + length;
    }

    synchronized void write(long address, byte[] source, int offset, int length)
        throws IOException {
      moveTo(address);
      file.write(source, offset, length);
      position = address + length;
    }

    /** For {@link Uninterruptible} work. */
    void force() throws IOException {
      file.getChannel().force(false);
    }

    /** Leaves the position unknown, as it is if the access then fails. */
    private void moveTo(long address) throws IOException {
      boolean inPlace = position == address;
      position = -1;
      if (!inPlace) {
        file.seek(address);
      }
    }
  }

  private static final int WRITE_BYTES = 256 << 10;

  final Monitor monitor;

  private final String name;
  private final OwnedFile file;
  private final Descriptor cached;
  private final Descriptor synchronous;
  private final List<Runnable> onFailure = new CopyOnWriteArrayList<>();
  private final Object failing = new Object();
  private volatile @Nullable Throwable failure;

  Disk(String name, OwnedFile file) throws IOException {
    this.name = name;
    monitor = new Monitor(name);
    this.file = file;
    cached = new Descriptor(file.reopen("rw"));
    synchronous = new Descriptor(file.reopen("rwd"));
  }

  /** Reads by a system call, which unlike a load from a mapping reports a failure at once. */
  void get(long address, byte[] target, int offset, int length) throws IOException {
    cached.read(address, target, offset, length);
  }

  /** Writes to the system's cache. Unlike a store to a mapping, it dirties only these pages. */
  void put(long address, byte[] source, int offset, int length) throws IOException {
    checkSound();
    cached.write(address, source, offset, length);
  }

  /**
   * Writes through to the disk. Unlike a force, it waits only for these pages, and so need not take
   * turns with one: Linux reports a failure to each descriptor.
   */
  void putDurably(long address, byte[] source, int offset, int length) throws IOException {
    checkSound();
    try {
      monitor.sync(length, () -> synchronous.write(address, source, offset, length));
    } catch (IOException e) {
      fail(e);
      throw e;
    }
    if (Platform.MAC) {
      forceFile(); // There, the write stops at the drive's own cache.
    }
  }

  /**
   * Writes zeros from the end of the file up to {@code end}. Only these writes lengthen the file,
   * so wherever they stop, its length covers no unreserved space.
   */
  void reserve(long start, long end) throws IOException {
    byte[] zeros = new byte[WRITE_BYTES];
    for (long at = start; at < end; at += WRITE_BYTES) {
      cached.write(at, zeros, 0, (int) Math.min(WRITE_BYTES, end - at));
    }
  }

  /**
   * Makes durable that the file reaches {@code end}, before which it has just been given zeros.
   * Unlike a force, this leaves the mapped pages dirty, and so spares each another page fault.
   */
  void forceLength(long end) {
    force(() -> synchronous.write(end - 1, new byte[1], 0, 1));
  }

  /** Forces the file's data and length, but not its times, through the descriptor that wrote. */
  void forceFile() {
    force(() -> Uninterruptible.run(cached::force));
  }

  /** Forces the file's name, where a folder can be forced. For {@link Uninterruptible} work. */
  void forceFolder() throws IOException {
    if (!Platform.WINDOWS) {
      try (FileChannel folder = FileChannel.open(file.folder(), READ)) {
        force(() -> folder.force(true));
      }
    }
  }

  /** Runs a request to make something durable, unless one has failed before. */
  synchronized void force(Uninterruptible.Action request) {
    checkSound();
    try {
      monitor.sync(0, request::run);
    } catch (IOException e) {
      fail(e);
    } catch (UncheckedIOException e) {
      fail(Objects.requireNonNull(e.getCause()));
    }
    checkSound();
  }

  /** Has {@code action} run at the first failure, after those that were given before it. */
  void onFailure(Runnable action) {
    onFailure.add(action);
  }

  private void fail(Throwable cause) {
    synchronized (failing) {
      if (failure == null) {
        failure = cause;
        onFailure.forEach(Runnable::run);
      }
    }
  }

  /** Throws if any request to make something durable has failed. */
  void checkSound() {
    Throwable cause = failure;
    if (cause != null) {
      throw new MementoException(
          "Writing " + name + " to its disk failed, and recent changes may be lost: " + cause,
          cause);
    }
  }
}
