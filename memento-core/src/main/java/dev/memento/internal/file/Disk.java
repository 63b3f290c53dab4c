package dev.memento.internal.file;

import static java.nio.file.StandardOpenOption.READ;

import dev.memento.error.MementoException;
import dev.memento.internal.monitor.Monitor;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * A file's space on its disk, and every request to make it durable.
 *
 * <p>After a failed write-back, Linux marks the pages clean and tells one caller, so a retry
 * reports success for lost data. Hence the first failure is final. And forces take turns: otherwise
 * one thread could be told of the loss of another's pages, while that other returns content.
 */
final class Disk {
  /** A descriptor that no interrupt closes. Writes in a row need no seek. */
  private static final class Writer {
    private final RandomAccessFile file;
    private long position;

    Writer(RandomAccessFile file) {
      this.file = file;
    }

    synchronized void write(long address, byte[] source, int offset, int length)
        throws IOException {
      boolean inPlace = position == address;
      position = -1;
      if (!inPlace) {
        file.seek(address);
      }
      file.write(source, offset, length);
      position = address + length;
    }
  }

  private static final int WRITE_BYTES = 256 << 10;

  final Monitor monitor;

  private final String name;
  private final OwnedFile file;
  private final Writer cached;
  private final Writer synchronous;
  private volatile @Nullable Throwable failure;
  private volatile Runnable onFailure = () -> {};

  Disk(String name, OwnedFile file) throws IOException {
    this.name = name;
    monitor = new Monitor(name);
    this.file = file;
    cached = new Writer(file.reopen("rw"));
    synchronous = new Writer(file.reopen("rwd"));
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
    monitor.sync(length, () -> synchronous.write(address, source, offset, length));
    if (Platform.MAC) {
      forceFile(); // There, the write stops at the drive's own cache.
    }
  }

  /**
   * Writes zeros from the end of the file up to {@code end}. Only these writes lengthen the file,
   * so wherever they stop, its length covers no unreserved space. For {@link Uninterruptible} work.
   */
  void reserve(long start, long end) throws IOException {
    ByteBuffer zeros = ByteBuffer.allocate(WRITE_BYTES);
    long position = start;
    while (position < end) {
      zeros.clear().limit((int) Math.min(WRITE_BYTES, end - position));
      position += file.channel().write(zeros, position);
    }
  }

  /**
   * Makes durable that the file reaches {@code end}, before which it has just been given zeros.
   * Unlike a force, this leaves the mapped pages dirty, and so spares each another page fault.
   */
  void forceLength(long end) {
    force(() -> synchronous.write(end - 1, new byte[1], 0, 1));
  }

  /** Forces the file's data and length, but not its times. */
  void forceFile() {
    force(() -> Uninterruptible.run(() -> file.channel().force(false)));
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
      failure = e;
    } catch (UncheckedIOException e) {
      failure = e.getCause();
    }
    if (failure != null) {
      onFailure.run();
    }
    checkSound();
  }

  /** Has {@code action} run when a force first fails. */
  void onFailure(Runnable action) {
    onFailure = action;
  }

  /** Throws if any force has failed. */
  void checkSound() {
    Throwable cause = failure;
    if (cause != null) {
      throw new MementoException(
          "Writing " + name + " to its disk failed, and recent changes may be lost: " + cause,
          cause);
    }
  }
}
