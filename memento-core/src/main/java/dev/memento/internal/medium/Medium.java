package dev.memento.internal.medium;

import dev.memento.internal.monitor.Monitor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * The memory that a pool lives in, and all that the algorithms know of the machine.
 *
 * <p>An address is a byte offset from the start of the pool, and a multiple of 8. An aligned word
 * is the unit of atomicity, in a crash too. A store is durable once it has been {@linkplain
 * Flusher#flush flushed} and {@linkplain Flusher#fence fenced}; it may become durable at any
 * earlier time, in any order with other words, even those of its own cache line. A CAS is no fence.
 *
 * <p>All methods are thread-safe. The caller sees to it that none runs during or after {@link
 * #close}. An address outside the medium throws {@code PoolCorruptException}, since only a damaged
 * link leads to one.
 */
public interface Medium extends AutoCloseable {
  /** The size of a cache line in bytes: the unit of flushing. */
  int LINE = 64;

  /** Reads a word, as a volatile read. */
  long load(long address);

  /** Reads a word that has not changed since the caller came to know of it. */
  default long loadFixed(long address) {
    return load(address);
  }

  /** Writes a word, with release ordering. */
  void store(long address, long value);

  /** Writes four words that no other thread is using, in any order. */
  default void storeFour(long address, long first, long second, long third, long fourth) {
    store(address, first);
    store(address + 8, second);
    store(address + 16, third);
    store(address + 24, fourth);
  }

  /** Reads adjacent words that threads may be changing, in any order. It tears none of them. */
  default void loadWords(long address, long[] target, int count) {
    for (int i = 0; i < count; i++) {
      target[i] = load(address + (long) i * Long.BYTES);
    }
  }

  /** Writes adjacent words that no other thread is using, in any order. */
  default void storeWords(long address, long[] source, int count) {
    for (int i = 0; i < count; i++) {
      store(address + (long) i * Long.BYTES, source[i]);
    }
  }

  /** Replaces a word atomically if it holds {@code expected}, with volatile ordering. */
  boolean compareAndSet(long address, long expected, long update);

  /** Fills {@code target} with bytes that no thread is changing. Words are little-endian. */
  void read(long address, byte[] target);

  /** Like {@link #read(long, byte[])}, into the first {@code length} bytes only. */
  default void read(long address, byte[] target, int length) {
    byte[] exact = new byte[length];
    read(address, exact);
    System.arraycopy(exact, 0, target, 0, length);
  }

  /** Reads whole words that threads may be changing, or have freed. It tears none of them. */
  default void readChanging(long address, byte[] target, int offset, int length) {
    ByteBuffer words = ByteBuffer.wrap(target).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < length; at += Long.BYTES) {
      words.putLong(offset + at, load(address + at));
    }
  }

  /** Writes bytes that no other thread can reach yet. */
  void write(long address, byte[] source);

  /** Like {@link #write(long, byte[])}, from the first {@code length} bytes only. */
  default void write(long address, byte[] source, int length) {
    write(address, Arrays.copyOf(source, length));
  }

  /** Returns a new flusher, to be used by one thread at a time. */
  Flusher newFlusher();

  /**
   * Makes every store so far durable, flushed or not, an earlier process's included. If the medium
   * has a {@link #backlog}, no other thread may touch it meanwhile.
   */
  void sync();

  /**
   * Makes durable all that was fenced and is not in the {@link #backlog}, while other threads carry
   * on. A medium that has a backlog must override this.
   */
  default void syncUnlogged() {
    sync();
  }

  /** Returns the work that fences have put off. */
  default Backlog backlog() {
    return Backlog.NONE;
  }

  /** Returns the number of addressable bytes. */
  long size();

  /** Returns the length of the file, which may hold more than those. */
  default long fileSize() {
    return size();
  }

  /**
   * Makes {@code size} bytes addressable, if fewer are. Bytes that are new to the file are zero. On
   * return their space is reserved and the new size is durable.
   *
   * @throws IOException if there is no room; the medium then stays usable at its earlier size
   */
  void grow(long size) throws IOException;

  /** Returns what to call this medium in messages: the path of its file. */
  String name();

  /** Returns what has watched this medium since it was opened, or else a new monitor. */
  default Monitor monitor() {
    return new Monitor(name());
  }

  /** Returns how this medium makes stores durable. */
  Persistence persistence();

  /** Returns a number that changes whenever the machine restarts, or 0 if there is none. */
  long bootId();

  /** Returns a number that outsiders cannot guess. */
  default long randomSeed() {
    return new SecureRandom().nextLong();
  }

  /** Returns zeroed words that threads share but that vanish with the process. */
  default SharedWords newSharedWords(int length) {
    return new AtomicWords(length);
  }

  /** Waits as {@link LockSupport#parkNanos(long)} does, and like it may return early. */
  default void park(long nanos) {
    LockSupport.parkNanos(nanos);
  }

  /** Ends a thread's current or next {@link #park}. */
  default void unpark(Thread thread) {
    LockSupport.unpark(thread);
  }

  /** Says that the calling thread is about to take one atomic step on a structure. */
  default void stepBegins() {}

  /** Releases the memory and the file. Makes nothing durable. */
  @Override
  void close();
}
