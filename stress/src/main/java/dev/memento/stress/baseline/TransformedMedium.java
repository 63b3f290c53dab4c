package dev.memento.stress.baseline;

import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.testkit.simulation.ForwardingMedium;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The automatic transform of Izraelevitz, Mendes and Scott ("Linearizability of Persistent Memory
 * Objects under a Full-System-Crash Failure Model", section 4). A nonblocking, linearizable object
 * that keeps all its state in this medium is durably linearizable, with no recovery code.
 *
 * <p>The paper's write-back is a flush here, and both of its waits are a fence. Its rule T5 leaves
 * a plain load, {@link #read}, as it is; T6, a fence before each operation returns, is {@link
 * #beforeReturn}.
 */
final class TransformedMedium extends ForwardingMedium {
  /** Not a thread-local, whose value would keep the medium alive for as long as the thread. */
  private final Map<Thread, Flusher> flushers = new ConcurrentHashMap<>();

  TransformedMedium(Medium medium) {
    super(medium);
  }

  /** T1, a plain store. */
  @Override
  public void write(long address, byte[] source) {
    medium.write(address, source);
    flusher().flush(address, source.length);
  }

  /** T2, a releasing store. */
  @Override
  public void store(long address, long value) {
    Flusher flusher = flusher();
    flusher.fence();
    medium.store(address, value);
    flusher.flush(address, Long.BYTES);
  }

  /** T3, an acquiring load. */
  @Override
  public long load(long address) {
    long value = medium.load(address);
    persist(address);
    return value;
  }

  /** T4, both at once. */
  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    flusher().fence();
    boolean succeeded = medium.compareAndSet(address, expected, update);
    persist(address);
    return succeeded;
  }

  void beforeReturn() {
    flusher().fence();
  }

  private void persist(long address) {
    Flusher flusher = flusher();
    flusher.flush(address, Long.BYTES);
    flusher.fence();
  }

  private Flusher flusher() {
    return flushers.computeIfAbsent(Thread.currentThread(), thread -> medium.newFlusher());
  }
}
