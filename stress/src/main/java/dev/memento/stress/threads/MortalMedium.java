package dev.memento.stress.threads;

import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.SharedWords;
import dev.memento.testkit.simulation.ForwardingMedium;
import java.io.IOException;

/** A real medium at each of whose accesses the calling thread may die. */
final class MortalMedium extends ForwardingMedium {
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

  private final Reaper reaper;

  MortalMedium(Medium medium, Reaper reaper) {
    super(medium);
    this.reaper = reaper;
  }

  @Override
  public long load(long address) {
    reaper.access();
    return medium.load(address);
  }

  @Override
  public void store(long address, long value) {
    reaper.access();
    medium.store(address, value);
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    reaper.access();
    return medium.compareAndSet(address, expected, update);
  }

  @Override
  public void read(long address, byte[] target) {
    reaper.access();
    medium.read(address, target);
  }

  @Override
  public void write(long address, byte[] source) {
    reaper.access();
    medium.write(address, source);
  }

  @Override
  public void sync() {
    reaper.access();
    medium.sync();
  }

  @Override
  public void grow(long size) throws IOException {
    reaper.access();
    medium.grow(size);
  }

  @Override
  public void park(long nanos) {
    reaper.access();
    medium.park(nanos);
  }

  @Override
  public Flusher newFlusher() {
    return new MortalFlusher(medium.newFlusher(), reaper);
  }

  @Override
  public SharedWords newSharedWords(int length) {
    return new MortalWords(medium.newSharedWords(length), reaper);
  }

  @Override
  public void syncUnlogged() {
    reaper.access();
    medium.syncUnlogged();
  }
}
