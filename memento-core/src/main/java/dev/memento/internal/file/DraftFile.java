package dev.memento.internal.file;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/**
 * A new file that gets its name only once it is whole and durable, and never takes another's. Until
 * then it is {@code memento-*.partial} in the same folder. Where there are POSIX permissions, only
 * its owner has any. No method is affected by an interrupt.
 */
public final class DraftFile implements Closeable {
  private static final String TAKEN = "a file of that name exists";

  private final Path target;
  private final Path path;
  private final RandomAccessFile file;

  private DraftFile(Path target, Path path, RandomAccessFile file) {
    this.target = target;
    this.path = path;
    this.file = file;
  }

  /** Creates an empty draft of {@code target}, unless that exists or its disk lacks the room. */
  @SuppressWarnings("try") // The channel is only held open.
  public static DraftFile create(Path target, long room) throws IOException {
    if (!target.getFileSystem().equals(FileSystems.getDefault())) {
      throw new IOException("it is not on the default file system");
    }
    Path absolute = target.toAbsolutePath();
    if (Files.exists(absolute, NOFOLLOW_LINKS)) {
      throw new IOException(TAKEN);
    }
    Path path = createIn(folderOf(absolute));
    try (FileChannel open = FileChannel.open(path, READ)) {
      File spelled = Spelling.ofOpen(path);
      long free = spelled.getUsableSpace();
      if (free < room && spelled.getTotalSpace() > 0) { // Some file systems do not say.
        throw new IOException("it needs " + room + " bytes, and its disk has " + free + " free");
      }
      return new DraftFile(absolute, path, new RandomAccessFile(spelled, "rw"));
    } catch (IOException | RuntimeException | Error failure) {
      Files.deleteIfExists(path);
      throw failure;
    }
  }

  /** Returns where the draft is. */
  public Path path() {
    return path;
  }

  /** Writes bytes. */
  public void write(long address, byte[] source, int offset, int length) throws IOException {
    file.seek(address);
    file.write(source, offset, length);
  }

  /** Makes the file durable, and then gives it its name, durably. If that fails, it has none. */
  public void publish() throws IOException {
    file.getFD().sync();
    file.close();
    try {
      name();
    } catch (FileAlreadyExistsException taken) {
      throw new IOException(TAKEN, taken);
    }
    try {
      Files.deleteIfExists(path);
      Uninterruptible.run(this::forceFolder);
    } catch (IOException | RuntimeException | Error failure) {
      Files.deleteIfExists(target);
      throw failure;
    }
  }

  /** Deletes the draft, unless it has been published. */
  @Override
  public void close() throws IOException {
    try {
      file.close();
    } finally {
      Files.deleteIfExists(path);
    }
  }

  /** A link is refused atomically if the name is taken. A move looks first, and then replaces. */
  private void name() throws IOException {
    try {
      Files.createLink(target, path);
    } catch (FileAlreadyExistsException taken) {
      throw taken;
    } catch (IOException | UnsupportedOperationException noLinks) {
      Files.move(path, target);
    }
  }

  private void forceFolder() throws IOException {
    if (!Platform.WINDOWS) {
      try (FileChannel folder = FileChannel.open(folderOf(target), READ)) {
        folder.force(true);
      }
    }
  }

  private static Path createIn(Path folder) throws IOException {
    try {
      return Files.createTempFile(folder, "memento-", ".partial");
    } catch (NoSuchFileException e) {
      throw new IOException("its folder does not exist", e);
    } catch (AccessDeniedException e) {
      throw new IOException("permission to write in its folder is denied", e);
    }
  }

  private static Path folderOf(Path absolute) {
    return Objects.requireNonNull(absolute.getParent());
  }
}
