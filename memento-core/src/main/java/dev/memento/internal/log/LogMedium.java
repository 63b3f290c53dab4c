package dev.memento.internal.log;

import dev.memento.error.MementoException;
import dev.memento.internal.medium.Backlog;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Persistence;
import dev.memento.internal.monitor.Monitor;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * A medium on an ordinary disk. Threads work on a {@link Shadow}, and a fence adds the flushed
 * lines to a {@link RedoLog} without waiting for it. Nothing else reaches the pool's image.
 *
 * <p>It is not lock-free: fences take turns, and wait for the disk when the log is full.
 */
public final class LogMedium implements Medium {
  private final Device device;
  private final LogPolicy policy;
  private final Shadow shadow;

  private final RedoLog log;
  private final Expansion expansion;
  private final Backlog backlog = new LogBacklog();

  private LogMedium(Device device, long size, LogPolicy policy) {
    this.device = device;
    this.policy = policy;
    shadow = new Shadow(device, policy.shadowBytes());
    Placement placement = new Placement(device, policy, size);
    log = new RedoLog(device, shadow, placement, new Crowd(device.maxCommitDelay()));
    expansion = new Expansion(device, shadow, placement, log);
  }

  /** Takes over a device whose first {@code size} bytes are a pool, and which has no log. */
  public static LogMedium over(Device device, long size, LogPolicy policy) {
    LogMedium medium = new LogMedium(device, size, policy);
    try {
      device.mapTogether(() -> medium.shadow.extend(size));
      return medium;
    } catch (IOException e) {
      medium.close();
      throw new MementoException("Cannot map " + device.name() + ": " + e.getMessage(), e);
    }
  }

  /** Starts the threads that work ahead; if calls do not wait, one syncs at this interval. */
  public void startChores(Duration interval) {
    try {
      Chores.startReproducing(log);
      Chores.startExpanding(log, expansion);
      if (!policy.holdsCalls()) {
        Chores.startPersisting(log, TimeUnit.NANOSECONDS.convert(interval));
      }
    } catch (OutOfMemoryError noThread) {
      close();
      throw noThread;
    }
  }

  /** Applies the durable part of the log to the image. */
  public void reproduce() {
    log.reproduceUnless(() -> false);
  }

  /** Makes room for the growth that is expected, if any is. */
  public void expand() {
    expansion.workAhead();
  }

  @Override
  public long load(long address) {
    return shadow.load(address);
  }

  @Override
  public void store(long address, long value) {
    shadow.store(address, value);
  }

  @Override
  public long loadFixed(long address) {
    return shadow.loadFixed(address);
  }

  @Override
  public void storeFour(long address, long first, long second, long third, long fourth) {
    if (Shadow.isInOnePage(address, 4)) {
      shadow.storeFour(address, first, second, third, fourth);
    } else {
      Medium.super.storeFour(address, first, second, third, fourth);
    }
  }

  @Override
  public void loadWords(long address, long[] target, int count) {
    if (Shadow.isInOnePage(address, count)) {
      shadow.loadWords(address, target, count);
    } else {
      Medium.super.loadWords(address, target, count);
    }
  }

  @Override
  public void storeWords(long address, long[] source, int count) {
    if (Shadow.isInOnePage(address, count)) {
      shadow.storeWords(address, source, count);
    } else {
      Medium.super.storeWords(address, source, count);
    }
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    return shadow.compareAndSet(address, expected, update);
  }

  @Override
  public void read(long address, byte[] target) {
    shadow.read(address, target, target.length);
  }

  @Override
  public void read(long address, byte[] target, int length) {
    shadow.read(address, target, length);
  }

  @Override
  public void write(long address, byte[] source) {
    shadow.write(address, source, source.length);
  }

  @Override
  public void write(long address, byte[] source, int length) {
    shadow.write(address, source, length);
  }

  @Override
  public Flusher newFlusher() {
    return new LogFlusher();
  }

  /** Leaves the image equal to the shadow, and the file without a log. */
  @Override
  public void sync() {
    log.syncImage();
    log.drain(0, () -> {});
    try {
      log.append(shadow.differences()); // What was stored but never flushed.
    } catch (IOException unreadable) {
      log.fail(unreadable);
      log.checkSound();
    }
    log.drain(0, () -> {});
  }

  @Override
  public void syncUnlogged() {}

  @Override
  public Monitor monitor() {
    return device.monitor();
  }

  @Override
  public Backlog backlog() {
    return backlog;
  }

  @Override
  public long size() {
    return shadow.size();
  }

  @Override
  public long fileSize() {
    return device.size();
  }

  @Override
  public void grow(long size) throws IOException {
    expansion.growTo(size);
  }

  @Override
  public String name() {
    return device.name();
  }

  @Override
  public Persistence persistence() {
    return policy.holdsCalls() ? Persistence.LOGGED_FILE : Persistence.BUFFERED_FILE;
  }

  @Override
  public long bootId() {
    return device.bootId();
  }

  @Override
  public void close() {
    try (device) {
      log.close();
      expansion.bell.ring();
      shadow.close();
    } catch (IOException e) {
      throw new MementoException("Cannot close " + name() + ": " + e.getMessage(), e);
    }
  }

  private final class LogFlusher implements Flusher {
    private final Ranges flushed = new Ranges();

    @Override
    public void flush(long address, long length) {
      shadow.checkRange(address, length);
      flushed.add(address, length);
    }

    @Override
    public void fence() {
      log.append(flushed);
    }

    @Override
    public long clock() {
      return 0;
    }
  }

  private final class LogBacklog implements Backlog {
    @Override
    public void sync() {
      log.awaitDurable();
    }

    @Override
    public CompletableFuture<Void> whenDurable() {
      // A call that was held has nothing to wait for, and no thread would write the rest.
      return policy.holdsCalls() ? CompletableFuture.completedFuture(null) : log.whenDurable();
    }

    @Override
    public boolean holdsCalls() {
      return policy.holdsCalls();
    }

    @Override
    public void checkSound() {
      log.checkSound();
    }

    @Override
    public void onFailure(Runnable action) {
      log.onFailure(action);
    }

    @Override
    public boolean isOverweight() {
      return shadow.isOverweight();
    }

    @Override
    public void trim() {
      LogMedium.this.sync();
      try {
        device.mapTogether(shadow::drop);
      } catch (IOException e) {
        throw new MementoException("Cannot map " + name() + " again: " + e.getMessage(), e);
      }
    }

    @Override
    public void expectGrowthTo(long size) {
      expansion.expect(size);
    }

    @Override
    public void postponeTrim() {
      shadow.allowMore();
    }
  }
}
