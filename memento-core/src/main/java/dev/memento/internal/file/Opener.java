package dev.memento.internal.file;

import dev.memento.error.MementoException;
import dev.memento.internal.file.FileMedium.Mode;
import dev.memento.shim.Shim;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Predicate;

/** Opens a file, chooses how to map it, and puts failures into words. */
final class Opener {
  private Opener() {}

  static FileMedium open(Path path, Mode mode, Predicate<OwnedFile> isDax) {
    if (!path.getFileSystem().equals(FileSystems.getDefault())) {
      throw new MementoException(
          "Cannot open " + path.toUri() + ": only files of the default file system can be mapped");
    }
    try {
      return Uninterruptible.call(() -> lockAndMap(path, mode, isDax));
    } catch (IOException e) {
      throw new MementoException("Cannot open " + path + ": " + reason(e, path), e);
    }
  }

  private static FileMedium lockAndMap(Path path, Mode mode, Predicate<OwnedFile> isDax)
      throws IOException {
    if (mode == Mode.EMULATED_PMEM) {
      requireShim(path);
    }
    OwnedFile file = OwnedFile.open(path);
    try {
      return new FileMedium(path.toString(), file, chooseMapper(file, mode, isDax), mode);
    } catch (IOException | RuntimeException | Error e) {
      try (file) {
        throw e;
      }
    }
  }

  private static Mapper chooseMapper(OwnedFile file, Mode mode, Predicate<OwnedFile> isDax)
      throws IOException {
    if (mode == Mode.EMULATED_PMEM) {
      return new ShimMapper(Shim.load(), file, false);
    }
    if (mode == Mode.POWER_SAFE && isDax.test(file)) {
      try {
        return new ShimMapper(Shim.load(), file, true);
      } catch (IOException unusable) {
        // A log is slower but as safe, and persistence() tells which it is.
      }
    }
    return new JdkMapper(file.channel());
  }

  private static void requireShim(Path path) {
    try {
      Shim.load();
    } catch (IOException e) {
      throw new MementoException(
          "Cannot open " + path + " as persistent memory: " + e.getMessage(), e);
    }
  }

  /** The JDK's commonest file exceptions have only the path for a message. */
  private static String reason(IOException e, Path path) {
    Path folder = path.toAbsolutePath().getParent();
    if (e instanceof NoSuchFileException) {
      return Files.isSymbolicLink(path)
          ? "it is a link into a folder that does not exist"
          : "its folder does not exist: " + folder;
    }
    if (e instanceof AccessDeniedException) {
      return Files.exists(path)
          ? "permission to read and write it is denied"
          : "permission to create it is denied in " + folder;
    }
    String reason = e instanceof FileSystemException known ? known.getReason() : e.getMessage();
    return reason != null ? reason : e.toString();
  }
}
