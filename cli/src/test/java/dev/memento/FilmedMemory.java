package dev.memento;

import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Persistence;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Persistent memory that, at random writes, hands out what a crash would leave then: in turns all
 * stores, as after a kill, and the fenced ones with a random part of the others.
 */
public final class FilmedMemory implements Medium {
  private static final int SIZE = 2 << 20;

  private final byte[] current = new byte[SIZE];
  private final byte[] durable = new byte[SIZE];
  private final ByteBuffer words = ByteBuffer.wrap(current).order(ByteOrder.LITTLE_ENDIAN);
  private final Random random;
  private final int writesPerFrame;
  private Consumer<byte[]> camera = frame -> {};
  private int size;
  private int frames;

  public FilmedMemory(long seed, int writesPerFrame) {
    random = new Random(seed);
    this.writesPerFrame = writesPerFrame;
  }

  /** Creates a pool that reuses blocks at once, and films it from then on. */
  public Pool open(Consumer<byte[]> frames) {
    HeapPolicy eager = new HeapPolicy(1, new HeapPolicy.Observer() {});
    Pool pool = new Pool(Engine.open(this, new Settings(SIZE, SIZE, false, eager)));
    camera = frames;
    return pool;
  }

  @Override
  public synchronized long load(long address) {
    return words.getLong((int) address);
  }

  @Override
  public synchronized void store(long address, long value) {
    words.putLong((int) address, value);
    if (random.nextInt(writesPerFrame) == 0) {
      camera.accept(frames++ % 2 == 0 ? current.clone() : afterPowerCut());
    }
  }

  @Override
  @SuppressWarnings("ThreadPriorityCheck") // Only to make races more likely.
  public boolean compareAndSet(long address, long expected, long update) {
    Thread.yield();
    synchronized (this) {
      boolean matches = load(address) == expected;
      if (matches) {
        store(address, update);
      }
      return matches;
    }
  }

  @Override
  public synchronized void read(long address, byte[] target) {
    words.get((int) address, target);
  }

  @Override
  public synchronized void write(long address, byte[] source) {
    words.put((int) address, source);
  }

  @Override
  public Flusher newFlusher() {
    List<long[]> ranges = new ArrayList<>();
    return new Flusher() {
      @Override
      public void flush(long address, long length) {
        ranges.add(new long[] {address & -LINE, (address + length + LINE - 1) & -LINE});
      }

      @Override
      public void fence() {
        ranges.forEach(range -> persist((int) range[0], (int) range[1]));
        ranges.clear();
      }

      @Override
      public long clock() {
        return 0;
      }
    };
  }

  @Override
  public void sync() {
    persist(0, SIZE);
  }

  @Override
  public synchronized long size() {
    return size;
  }

  @Override
  public synchronized void grow(long newSize) {
    size = (int) Math.max(size, newSize);
  }

  @Override
  public String name() {
    return "filmed memory";
  }

  @Override
  public Persistence persistence() {
    return Persistence.PERSISTENT_MEMORY;
  }

  @Override
  public long bootId() {
    return 1;
  }

  @Override
  public void close() {}

  private synchronized void persist(int from, int to) {
    System.arraycopy(current, from, durable, from, to - from);
  }

  private byte[] afterPowerCut() {
    byte[] frame = durable.clone();
    for (int at = 0; ; at += Long.BYTES) {
      int same = Arrays.mismatch(current, at, SIZE, durable, at, SIZE);
      if (same < 0) {
        return frame;
      }
      at += same & -Long.BYTES;
      if (random.nextBoolean()) {
        System.arraycopy(current, at, frame, at, Long.BYTES);
      }
    }
  }
}
