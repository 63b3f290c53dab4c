package dev.memento.internal.file;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.memento.error.PoolInUseException;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An open file with the owner's lock on it. Its channel is for {@link Uninterruptible} work only.
 *
 * <p>POSIX drops a process's locks on a file when <em>any</em> of its descriptors for that file is
 * closed. So a second opener in this JVM is turned away by the file's identity, before it has a
 * descriptor. If it finds the lock held in this JVM all the same, say by a copy of this class in
 * another class loader, its descriptor is set aside unclosed and serves its next attempt.
 */
final class OwnedFile implements AutoCloseable {
  /** The byte that is locked lies past all data, since locks on Windows bar reading. */
  static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  // Both are keyed by identity and guarded by this class. While a channel is in one of them, no
  // collection closes it and no other file can take on its identity.
  private static final Map<Object, FileChannel> owned = new HashMap<>();
  private static final Map<Object, FileChannel> setAside = new HashMap<>();

  private final Path realPath;
  private final Object identity;
  private final FileChannel channel;
  private final Deque<Closeable> otherDescriptors = new ArrayDeque<>();

  private OwnedFile(Path realPath, Object identity, FileChannel channel) {
    this.realPath = realPath;
    this.identity = identity;
    this.channel = channel;
  }

  /** Opens and locks a file, creating it if it is absent. */
  static synchronized OwnedFile open(Path path) throws IOException {
    Object existing = identityIfPresent(path);
    if (owned.containsKey(existing)) {
      throw inUse(path, "this process");
    }
    FileChannel channel = setAside.remove(existing);
    if (channel == null) {
      channel = FileChannel.open(path, CREATE, READ, WRITE);
    }
    try {
      if (!tryLock(channel, path, existing == null)) {
        throw inUse(path, "another process");
      }
      Object locked = identity(path);
      if (existing == null ? channel.size() > 0 : !existing.equals(locked)) {
        // The name has changed hands meanwhile, so this may be the lock of a file that is gone.
        channel.close();
        return open(path);
      }
      OwnedFile file = new OwnedFile(path.toRealPath(), locked, channel);
      owned.put(file.identity, channel);
      return file;
    } catch (OverlappingFileLockException e) {
      setAside.put(existing != null ? existing : identity(path), channel);
      throw inUse(path, "this process");
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  FileChannel channel() {
    return channel;
  }

  /** Returns the file's path when it was opened, with no symbolic link in it. */
  Path realPath() {
    return realPath;
  }

  /** Returns the folder that held the file when it was opened. */
  Path folder() {
    return Objects.requireNonNull(realPath.getParent());
  }

  /** Takes over another descriptor of this file, which must stay open for as long as the lock. */
  void closeWithLock(Closeable descriptor) {
    synchronized (OwnedFile.class) {
      otherDescriptors.add(descriptor);
    }
  }

  /** Opens this file again, in a way that no interrupt closes, for as long as the lock. */
  RandomAccessFile reopen(String mode) throws IOException {
    RandomAccessFile other = new RandomAccessFile(Spelling.ofOpen(realPath), mode);
    closeWithLock(other);
    if (!identity(realPath).equals(identity)) {
      throw new IOException("it was replaced while it was being opened");
    }
    return other;
  }

  @Override
  public void close() throws IOException {
    synchronized (OwnedFile.class) {
      owned.remove(identity, channel);
      try (channel) {
        while (!otherDescriptors.isEmpty()) {
          otherDescriptors.pop().close();
        }
      }
    }
  }

  private static boolean tryLock(FileChannel channel, Path path, boolean created)
      throws IOException {
    try {
      return channel.tryLock(LOCKED_BYTE, 1, false) != null;
    } catch (IOException e) {
      // The file system has no locks, so nobody else can have come to own the new file.
      if (created && channel.size() == 0) {
        Files.deleteIfExists(path.toRealPath());
      }
      throw new IOException("it cannot be locked: " + e.getMessage(), e);
    }
  }

  private static @Nullable Object identityIfPresent(Path path) throws IOException {
    try {
      return identity(path);
    } catch (NoSuchFileException absent) {
      return null;
    }
  }

  private static Object identity(Path path) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      String reason = attributes.isDirectory() ? "it is a folder" : "it is not a regular file";
      throw new FileSystemException(path.toString(), null, reason);
    }
    Object key = attributes.fileKey();
    return key != null ? key : path.toRealPath();
  }

  private static PoolInUseException inUse(Path path, String owner) {
    return new PoolInUseException(path + " is already open in " + owner);
  }
}
