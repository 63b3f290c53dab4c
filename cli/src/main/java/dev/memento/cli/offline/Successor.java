package dev.memento.cli.offline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.UUID;

/**
 * The file that is to take a pool's place. Its name follows from the pool's, so whoever holds the
 * pool's lock owns it, and removes the one that a killed run has left.
 */
final class Successor implements Closeable {
  private static final int LONGEST_STEM = 200;

  private final Path pool;
  private final Path path;
  private final Thread onSignal;

  /** From then on the name may be that of the next run's file. */
  private boolean renamed;

  /** Clears the way. The pool must be locked, and its path have no symbolic link in it. */
  Successor(Path pool) throws IOException {
    this.pool = pool;
    byte[] name = pool.getFileName().toString().getBytes(UTF_8);
    Object stem = name.length > LONGEST_STEM ? UUID.nameUUIDFromBytes(name) : pool.getFileName();
    Path draft = pool.resolveSibling("." + stem + ".memento-compact");
    Files.deleteIfExists(draft);
    path = draft;
    onSignal = new Thread(() -> draft.toFile().delete());
    Runtime.getRuntime().addShutdownHook(onSignal);
  }

  /** Creates it empty, with the pool's owner, group and permissions, and returns its path. */
  Path create() throws IOException {
    if (!pool.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      throw new Refusal("this system cannot replace a file that is locked");
    }
    int links = (Integer) Files.getAttribute(pool, "unix:nlink");
    if (links > 1) {
      throw new Refusal(
          "the file has " + links + " hard links, and the others would keep the old contents");
    }
    PosixFileAttributes old = Files.readAttributes(pool, PosixFileAttributes.class);
    Files.createFile(
        path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    var view = Files.getFileAttributeView(path, PosixFileAttributeView.class);
    PosixFileAttributes fresh = view.readAttributes();
    try {
      if (!fresh.group().equals(old.group())) {
        view.setGroup(old.group());
      }
      if (!fresh.owner().equals(old.owner())) {
        view.setOwner(old.owner());
      }
    } catch (IOException denied) {
      throw new Refusal(
          "the new file cannot be given to %s:%s, who own the old one"
              .formatted(old.owner().getName(), old.group().getName()));
    }
    view.setPermissions(old.permissions());
    try (FileChannel file = FileChannel.open(path, WRITE)) {
      file.force(true); // The pool's own syncs leave the owner and the permissions out.
    }
    return path;
  }

  /** Gives it the pool's name. */
  void rename() throws IOException {
    Files.move(path, pool, ATOMIC_MOVE);
    renamed = true;
  }

  /** Makes that durable. */
  void syncName() throws IOException {
    try (FileChannel folder = FileChannel.open(Objects.requireNonNull(pool.getParent()), READ)) {
      folder.force(true);
    }
  }

  /** Removes it, unless it has taken the pool's place. */
  @Override
  public void close() throws IOException {
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException shuttingDown) {
      // The hook is doing the same.
    }
    if (!renamed) {
      Files.deleteIfExists(path);
    }
  }
}
