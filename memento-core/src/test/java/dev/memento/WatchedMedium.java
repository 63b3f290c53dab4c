package dev.memento;

import dev.memento.internal.file.FileMedium;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.medium.Backlog;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Persistence;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** A real file that counts what is asked of it, and can feign a reboot or a full disk. */
final class WatchedMedium implements Medium {
  final AtomicLong loads = new AtomicLong();
  final AtomicLong fences = new AtomicLong();

  Runnable beforeFence = () -> {};
  Backlog backlog = Backlog.NONE;
  long bootId;
  long diskSpace = Long.MAX_VALUE;

  private final Medium file;

  WatchedMedium(Path path) {
    file = FileMedium.open(path, FileMedium.Mode.PROCESS_SAFE);
    bootId = file.bootId();
  }

  Pool openPool(boolean salvage) {
    Settings settings =
        new Settings(Settings.INITIAL, Settings.LARGEST, salvage, HeapPolicy.DEFAULT);
    return new Pool(Engine.open(this, settings));
  }

  @Override
  public long load(long address) {
    loads.incrementAndGet();
    return file.load(address);
  }

  @Override
  public void store(long address, long value) {
    file.store(address, value);
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    return file.compareAndSet(address, expected, update);
  }

  @Override
  public void read(long address, byte[] target) {
    file.read(address, target);
  }

  @Override
  public void write(long address, byte[] source) {
    file.write(address, source);
  }

  @Override
  public Flusher newFlusher() {
    Flusher flusher = file.newFlusher();
    return new Flusher() {
      @Override
      public void flush(long address, long length) {
        flusher.flush(address, length);
      }

      @Override
      public void fence() {
        beforeFence.run();
        fences.incrementAndGet();
        flusher.fence();
      }

      @Override
      public long clock() {
        return flusher.clock();
      }
    };
  }

  @Override
  public void sync() {
    fences.incrementAndGet();
    file.sync();
  }

  @Override
  public Backlog backlog() {
    return backlog;
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public void grow(long size) throws IOException {
    if (size > diskSpace) {
      throw new IOException("No space left on device");
    }
    file.grow(size);
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public Persistence persistence() {
    return file.persistence();
  }

  @Override
  public long bootId() {
    return bootId;
  }

  @Override
  public void close() {
    file.close();
  }
}
