package dev.memento;

import dev.memento.internal.file.FileMedium;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.medium.Backlog;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.ForwardingMedium;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** A real file that counts what is asked of it, and can feign a reboot or a full disk. */
final class WatchedMedium extends ForwardingMedium {
  final AtomicLong loads = new AtomicLong();
  final AtomicLong fences = new AtomicLong();

  Runnable beforeFence = () -> {};
  Backlog backlog = Backlog.NONE;
  long bootId;
  long diskSpace = Long.MAX_VALUE;

  WatchedMedium(Path path) {
    super(FileMedium.open(path, FileMedium.Mode.PROCESS_SAFE));
    bootId = medium.bootId();
  }

  Pool openPool(boolean salvage) {
    Settings settings =
        new Settings(Settings.INITIAL, Settings.LARGEST, salvage, HeapPolicy.DEFAULT);
    return new Pool(Engine.open(this, settings));
  }

  @Override
  public long load(long address) {
    loads.incrementAndGet();
    return medium.load(address);
  }

  @Override
  public Flusher newFlusher() {
    Flusher flusher = medium.newFlusher();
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
    medium.sync();
  }

  @Override
  public void syncUnlogged() {
    sync();
  }

  @Override
  public Backlog backlog() {
    return backlog;
  }

  @Override
  public void grow(long size) throws IOException {
    if (size > diskSpace) {
      throw new IOException("No space left on device");
    }
    medium.grow(size);
  }

  @Override
  public long bootId() {
    return bootId;
  }
}
