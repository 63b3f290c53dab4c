package dev.memento.internal.log;

import dev.memento.internal.medium.Medium;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A file on a disk, as a log needs it. All that is written can be read at once. A power cut keeps
 * any part of what is not yet durable, down to single words, and changes nothing else. Once a sync
 * has failed, on its own or within {@link #grow}, none succeeds again.
 */
public interface Device extends Medium {
  /**
   * A range of the file whose changes stay in this process.
   *
   * @param buffer its bytes
   * @param unmapper removes it, after which {@code buffer} must not be touched
   */
  record PrivateMapping(ByteBuffer buffer, Closeable unmapper) {}

  /** Work that calls {@link #mapPrivately}, and may be run by another thread. */
  interface Mappings {
    /** Does the work. */
    void make() throws IOException;
  }

  /**
   * Reads bytes that are to be written back or to decide what is. A read through a mapping will not
   * do for those: if the disk fails, the JVM leaves the target as it was and throws only later.
   */
  void get(long address, byte[] target, int offset, int length) throws IOException;

  /** Writes bytes, which are durable after the next {@link #sync}. */
  void put(long address, byte[] source, int offset, int length) throws IOException;

  /** Writes bytes and makes them durable, without waiting for any others. */
  void putDurably(long address, byte[] source, int offset, int length) throws IOException;

  /** Maps a range copy-on-write. A page that it has not changed may show later writes. */
  PrivateMapping mapPrivately(long address, int length) throws IOException;

  /**
   * Has {@code action} run when a sync first fails, after earlier such actions and before the
   * failure is thrown.
   */
  default void onFailedSync(Runnable action) {}

  /** Runs work that makes many mappings, for less than each would cost alone. */
  default void mapTogether(Mappings work) throws IOException {
    work.make();
  }

  /** Returns how many nanoseconds a write may wait for more threads to share it. */
  default long maxCommitDelay() {
    return 2_000_000;
  }
}
