package dev.memento.internal.log;

import dev.memento.internal.medium.Medium;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.ObjLongConsumer;

/** The whole groups at the head of the log that a crash left, whatever follows them. */
public final class LogRemains {
  private LogRemains() {}

  /** Returns how much of the file they take. */
  public static long bytes(Device device) {
    return forEachGroup(device, (group, position) -> {});
  }

  /**
   * Applies them, which brings the image to the last moment that a damaged log can vouch for. Later
   * groups stay out: without the lost one, their links could lead to other blocks' values.
   *
   * @return their {@link #bytes}
   */
  public static long apply(Device view) {
    return forEachGroup(
        view,
        (group, position) -> {
          byte[] line = new byte[Medium.LINE];
          for (int entry = 0; entry < Group.linesOf(group, position); entry++) {
            int start = Group.offsetOf(entry) + Long.BYTES;
            System.arraycopy(group, start, line, 0, line.length);
            view.write(Group.addressOf(group, entry), line);
          }
        });
  }

  private static long forEachGroup(Device device, ObjLongConsumer<byte[]> action) {
    Optional<Ring> ring = Anchor.ring(device);
    long bytes = 0;
    while (ring.isPresent()) {
      long position = ring.get().head() + bytes / Ring.BLOCK;
      Optional<byte[]> group = groupAt(ring.get(), position);
      if (group.isEmpty()) {
        break;
      }
      action.accept(group.get(), position);
      bytes += group.get().length;
    }
    return bytes;
  }

  private static Optional<byte[]> groupAt(Ring ring, long position) {
    try {
      return ring.groupAt(position);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
