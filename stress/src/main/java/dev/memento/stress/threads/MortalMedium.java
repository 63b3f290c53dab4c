package dev.memento.stress.threads;

import dev.memento.internal.medium.Backlog;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Persistence;
import dev.memento.internal.medium.SharedWords;
import java.io.IOException;

/** A real medium at each of whose accesses the calling thread may die. */
record MortalMedium(Medium real, Reaper reaper) implements Medium {
  private record MortalFlusher(Flusher real, Reaper reaper) implements Flusher {
    @Override
    public void flush(long address, long length) {
      reaper.access();
      real.flush(address, length);
    }

    @Override
    public void fence() {
      reaper.access();
      real.fence();
    }

    @Override
    public long clock() {
      return real.clock();
    }
  }

  private record MortalWords(SharedWords real, Reaper reaper) implements SharedWords {
    @Override
    public long get(int index) {
      reaper.access();
      return real.get(index);
    }

    @Override
    public void set(int index, long value) {
      reaper.access();
      real.set(index, value);
    }

    @Override
    public void setRelease(int index, long value) {
      reaper.access();
      real.setRelease(index, value);
    }
  }

  @Override
  public long load(long address) {
    reaper.access();
    return real.load(address);
  }

  @Override
  public void store(long address, long value) {
    reaper.access();
    real.store(address, value);
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    reaper.access();
    return real.compareAndSet(address, expected, update);
  }

  @Override
  public void read(long address, byte[] target) {
    reaper.access();
    real.read(address, target);
  }

  @Override
  public void write(long address, byte[] source) {
    reaper.access();
    real.write(address, source);
  }

  @Override
  public void sync() {
    reaper.access();
    real.sync();
  }

  @Override
  public void grow(long size) throws IOException {
    reaper.access();
    real.grow(size);
  }

  @Override
  public void park(long nanos) {
    reaper.access();
    real.park(nanos);
  }

  @Override
  public Flusher newFlusher() {
    return new MortalFlusher(real.newFlusher(), reaper);
  }

  @Override
  public SharedWords newSharedWords(int length) {
    return new MortalWords(real.newSharedWords(length), reaper);
  }

  @Override
  public void syncUnlogged() {
    reaper.access();
    real.syncUnlogged();
  }

  @Override
  public Backlog backlog() {
    return real.backlog();
  }

  @Override
  public long size() {
    return real.size();
  }

  @Override
  public String name() {
    return real.name();
  }

  @Override
  public Persistence persistence() {
    return real.persistence();
  }

  @Override
  public long bootId() {
    return real.bootId();
  }

  @Override
  public void close() {
    real.close();
  }
}
