package dev.memento.testkit.simulation;

import dev.memento.error.MementoException;
import dev.memento.internal.log.Device;
import dev.memento.testkit.memory.SimulatedMemory;
import dev.memento.testkit.schedule.Access;
import dev.memento.testkit.schedule.DiskTrouble;
import dev.memento.testkit.schedule.Scheduler;
import java.io.IOException;
import java.util.Arrays;
import java.util.Set;

/**
 * A file behind a page cache. The memory's latest values are the cache, and its floors the disk, so
 * a power cut keeps any subset of the unsynced sectors and tears each of them at any word.
 *
 * <p>A failed write-back acts as on Linux: it is reported once, and its pages stay readable but
 * never reach the disk, whatever is synced later, unless they are written again. That befalls only
 * pages that were written through the cache, and not what a process left on persistent memory.
 */
final class SimulatedDisk extends SimulatedPmem implements Device {
  private static final int PAGE = 4096;

  private final Set<Long> cachedPages;
  private final MappingSpace mappings;
  private boolean syncHasFailed;

  /** Creates one process's view. {@code cachedPages} is the machine's, and at first empty. */
  SimulatedDisk(
      SimulatedMemory memory,
      Set<Long> cachedPages,
      MappingSpace mappings,
      Scheduler scheduler,
      FaultyClock clock,
      Trace trace) {
    super(memory, scheduler, clock, trace);
    this.cachedPages = cachedPages;
    this.mappings = mappings;
  }

  @Override
  public void store(long address, long value) {
    boolean changes = memory.load(address) != value;
    super.store(address, value);
    if (changes) {
      cachedPages.add(address & -PAGE);
    }
    memory.revive(address & -PAGE, PAGE);
  }

  @Override
  public void get(long address, byte[] target, int offset, int length) {
    byte[] exact = new byte[length];
    read(address, exact);
    System.arraycopy(exact, 0, target, offset, length);
  }

  @Override
  public void put(long address, byte[] source, int offset, int length) throws IOException {
    boolean fails = access();
    write(address, Arrays.copyOfRange(source, offset, offset + (fails ? length / 16 * 8 : length)));
    if (fails) {
      throw new DiskTrouble("Input/output error");
    }
  }

  @Override
  public void putDurably(long address, byte[] source, int offset, int length) throws IOException {
    put(address, source, offset, length);
    if (access()) {
      memory.strand(address, length);
      throw new DiskTrouble("Input/output error");
    }
    flush(address, length);
    fence();
  }

  @Override
  public PrivateMapping mapPrivately(long address, int length) {
    return mappings.map(this, address, length);
  }

  @Override
  public void sync() {
    if (access() || syncHasFailed) {
      throw loseCache();
    }
    memory.sync();
  }

  @Override
  public void grow(long size) throws IOException {
    if (size > size()) {
      if (access()) {
        throw loseCache();
      } else if (scheduler.isDiskFull()) {
        throw new DiskTrouble("No space left on device");
      }
      memory.grow(size);
    }
  }

  @Override
  public long maxCommitDelay() {
    return 0; // Nothing else runs while a simulated thread spins.
  }

  /** Stops for the scheduler, and returns whether the access is to fail. */
  private boolean access() {
    scheduler.before(Access.DISK);
    return scheduler.takeDiskError();
  }

  private MementoException loseCache() {
    syncHasFailed = true;
    cachedPages.forEach(page -> memory.strand(page, PAGE));
    return new MementoException("Syncing failed", new DiskTrouble("Input/output error"));
  }
}
