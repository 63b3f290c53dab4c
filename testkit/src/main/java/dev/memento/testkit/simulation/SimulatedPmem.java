package dev.memento.testkit.simulation;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Persistence;
import dev.memento.testkit.memory.SimulatedMemory;
import dev.memento.testkit.schedule.Access;
import dev.memento.testkit.schedule.Scheduler;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Simulated memory as one process's medium. Only syncing and growing go past the scheduler. */
class SimulatedPmem implements Medium, Flusher {
  final SimulatedMemory memory;
  final Scheduler scheduler;

  private final FaultyClock clock;
  private final Trace trace;

  SimulatedPmem(SimulatedMemory memory, Scheduler scheduler, FaultyClock clock, Trace trace) {
    this.memory = memory;
    this.scheduler = scheduler;
    this.clock = clock;
    this.trace = trace;
  }

  @Override
  public long load(long address) {
    check(address, Long.BYTES);
    return memory.load(address);
  }

  @Override
  public void store(long address, long value) {
    check(address, Long.BYTES);
    memory.store(address, value);
    trace.stored(address);
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    boolean succeeds = load(address) == expected;
    if (succeeds) {
      store(address, update);
    }
    return succeeds;
  }

  @Override
  public void read(long address, byte[] target) {
    check(address, target.length);
    byte[] words = wholeWords(target);
    memory.read(address, words);
    System.arraycopy(words, 0, target, 0, target.length);
  }

  @Override
  public void write(long address, byte[] source) {
    for (int at = 0; at < source.length; at += Long.BYTES) {
      int length = Math.min(Long.BYTES, source.length - at);
      ByteBuffer word = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      if (length < Long.BYTES) {
        word.putLong(0, load(address + at)); // The rest of the word stays as it is.
      }
      store(address + at, word.put(source, at, length).getLong(0));
    }
  }

  @Override
  public Flusher newFlusher() {
    return this; // The memory keeps flushes by thread, as the processor does.
  }

  @Override
  public void flush(long address, long length) {
    for (long line = address & -LINE; line < address + length; line += LINE) {
      memory.flush(scheduler.actor(), line);
    }
  }

  @Override
  public void fence() {
    memory.fence(scheduler.actor());
  }

  @Override
  public long clock() {
    return clock.read(scheduler.actor());
  }

  @Override
  public void sync() {
    scheduler.before(Access.FENCE);
    memory.sync();
  }

  @Override
  public long size() {
    return memory.size();
  }

  @Override
  public void grow(long size) throws IOException {
    scheduler.before(Access.FENCE);
    memory.grow(size);
  }

  @Override
  public String name() {
    return "the simulated pool";
  }

  @Override
  public Persistence persistence() {
    return Persistence.PERSISTENT_MEMORY;
  }

  @Override
  public long bootId() {
    return 0;
  }

  @Override
  public long randomSeed() {
    return 0x5EED;
  }

  @Override
  public void park(long nanos) {
    scheduler.park(nanos);
  }

  @Override
  public void unpark(Thread thread) {
    scheduler.unpark(thread);
  }

  @Override
  public void close() {}

  private void check(long address, long length) {
    if (address < 0 || address + length > memory.size() || address % Long.BYTES != 0) {
      throw new PoolCorruptException(name() + " has no word at offset " + address);
    }
  }

  private static byte[] wholeWords(byte[] bytes) {
    return bytes.length % Long.BYTES == 0 ? bytes : Arrays.copyOf(bytes, (bytes.length + 7) & -8);
  }
}
