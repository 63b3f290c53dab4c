package dev.memento.internal.session;

import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** What a session lends to each of its steps in turn, so that they need not allocate it. */
public final class Scratch {
  private static final int MAX_KEPT_BYTES = 8 << 10;
  private static final int MAX_OBJECTS = 8;

  /** For the checksums of payloads. */
  public final CRC32C crc = new CRC32C();

  private final Buffer[] buffers = new Buffer[Step.BUFFERS];

  /** Each factory, and after it what it made. */
  private final @Nullable Object[] objects = new Object[2 * MAX_OBJECTS];

  Scratch() {
    Arrays.setAll(buffers, index -> new Buffer());
  }

  /** Returns a buffer, emptied. */
  public Buffer buffer(int index) {
    Buffer buffer = buffers[index];
    buffer.setLength(0);
    return buffer;
  }

  /** Returns what a factory made before, or else makes now. */
  @SuppressWarnings("unchecked") // That factory made it.
  public <T> T object(Supplier<T> factory) {
    int at = 0;
    for (; at < objects.length && objects[at] != null; at += 2) {
      if (objects[at] == factory) {
        return (T) Objects.requireNonNull(objects[at + 1]);
      }
    }
    T made = Objects.requireNonNull(factory.get(), "the factory returned null");
    at = Math.min(at, objects.length - 2); // Factories that are not constants share the last place.
    objects[at] = factory;
    objects[at + 1] = made;
    return made;
  }

  /** Lets go of the room that a large value took. */
  void trim() {
    for (int i = 0; i < Step.BUFFERS; i++) {
      if (buffers[i].array().length > MAX_KEPT_BYTES) {
        buffers[i] = new Buffer();
      }
    }
  }
}
