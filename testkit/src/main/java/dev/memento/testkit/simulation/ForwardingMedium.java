package dev.memento.testkit.simulation;

import dev.memento.internal.medium.Backlog;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Persistence;
import dev.memento.internal.medium.SharedWords;
import java.io.IOException;

/**
 * The base of a medium that watches another.
 *
 * <p>The shortcuts, such as {@link #loadWords}, are not forwarded: their defaults take each access
 * through the methods here, so a subclass that overrides those misses none.
 */
public abstract class ForwardingMedium implements Medium {
  protected final Medium medium;

  protected ForwardingMedium(Medium medium) {
    this.medium = medium;
  }

  @Override
  public long load(long address) {
    return medium.load(address);
  }

  @Override
  public void store(long address, long value) {
    medium.store(address, value);
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    return medium.compareAndSet(address, expected, update);
  }

  @Override
  public void read(long address, byte[] target) {
    medium.read(address, target);
  }

  @Override
  public void write(long address, byte[] source) {
    medium.write(address, source);
  }

  @Override
  public Flusher newFlusher() {
    return medium.newFlusher();
  }

  @Override
  public void sync() {
    medium.sync();
  }

  @Override
  public void syncUnlogged() {
    medium.syncUnlogged();
  }

  @Override
  public Backlog backlog() {
    return medium.backlog();
  }

  @Override
  public long size() {
    return medium.size();
  }

  @Override
  public void grow(long size) throws IOException {
    medium.grow(size);
  }

  @Override
  public String name() {
    return medium.name();
  }

  @Override
  public Persistence persistence() {
    return medium.persistence();
  }

  @Override
  public long bootId() {
    return medium.bootId();
  }

  @Override
  public long randomSeed() {
    return medium.randomSeed();
  }

  @Override
  public SharedWords newSharedWords(int length) {
    return medium.newSharedWords(length);
  }

  @Override
  public void park(long nanos) {
    medium.park(nanos);
  }

  @Override
  public void unpark(Thread thread) {
    medium.unpark(thread);
  }

  @Override
  public void stepBegins() {
    medium.stepBegins();
  }

  @Override
  public void close() {
    medium.close();
  }
}
