package dev.memento.internal.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * Names a file for {@code java.io}. Unlike a {@code Path}, a {@code File} holds only names that the
 * locale can spell, and would stand for another file. Linux also names a file by its descriptor.
 */
final class Spelling {
  private Spelling() {}

  /** Returns a name for a file that this process has open, which is good for as long as it is. */
  static File ofOpen(Path path) throws IOException {
    if (survivesSpelling(path)) {
      return path.toFile();
    }
    if (Platform.LINUX) {
      try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
        for (Path descriptor : descriptors) {
          if (leadsTo(descriptor, path)) {
            return descriptor.toFile();
          }
        }
      }
    }
    throw new IOException("its name cannot be spelled in this locale; use one with UTF-8");
  }

  private static boolean survivesSpelling(Path path) {
    try {
      return Path.of(path.toString()).equals(path);
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static boolean leadsTo(Path descriptor, Path path) {
    try {
      return Files.isSameFile(descriptor, path);
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
