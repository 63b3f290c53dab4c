package dev.memento.testkit.simulation;

import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.SharedWords;
import dev.memento.internal.pool.Engine;
import dev.memento.testkit.schedule.Access;
import dev.memento.testkit.schedule.Scheduler;

/** What the algorithms run on: each access goes past the scheduler and the audit to a medium. */
final class SimulatedMedium extends ForwardingMedium {
  private final Medium machine;
  private final Scheduler scheduler;
  private final HeapAudit audit;
  private final Trace trace;

  /** Watches {@code medium}, which is {@code machine} or a log on that. */
  SimulatedMedium(Medium medium, SimulatedPmem machine, HeapAudit audit, Trace trace) {
    super(medium);
    this.machine = machine;
    this.audit = audit;
    this.trace = trace;
    scheduler = machine.scheduler;
  }

  @Override
  public long load(long address) {
    scheduler.checkAlive();
    if (!audit.isHeader(address)) {
      access(Access.LOAD, address, Long.BYTES);
    }
    return medium.load(address);
  }

  @Override
  public void store(long address, long value) {
    access(address < Engine.HEAP ? Access.STORE : Access.PRIVATE_STORE, address, Long.BYTES);
    medium.store(address, value);
  }

  @Override
  public boolean compareAndSet(long address, long expected, long update) {
    access(Access.CAS, address, Long.BYTES);
    boolean succeeded = medium.compareAndSet(address, expected, update);
    trace.swapped(scheduler.actor(), address, update, succeeded);
    return succeeded;
  }

  @Override
  public void read(long address, byte[] target) {
    if (target.length > 0) {
      access(Access.LOAD, address, target.length);
      medium.read(address, target);
    }
  }

  @Override
  public void readChanging(long address, byte[] target, int offset, int length) {
    scheduler.before(Access.LOAD); // No audit: it may read freed blocks.
    medium.readChanging(address, target, offset, length);
  }

  @Override
  public void write(long address, byte[] source) {
    access(Access.PRIVATE_STORE, address, source.length);
    medium.write(address, source);
  }

  @Override
  public Flusher newFlusher() {
    Flusher flusher = medium.newFlusher();
    return new Flusher() {
      @Override
      public void flush(long address, long length) {
        scheduler.before(Access.FLUSH);
        flusher.flush(address, length);
      }

      @Override
      public void fence() {
        scheduler.before(Access.FENCE);
        flusher.fence();
      }

      @Override
      public long clock() {
        return flusher.clock();
      }
    };
  }

  @Override
  public long randomSeed() {
    return machine.randomSeed();
  }

  @Override
  public SharedWords newSharedWords(int length) {
    long[] words = new long[length];
    return new SharedWords() {
      @Override
      public long get(int index) {
        scheduler.before(Access.HAZARD);
        return words[index];
      }

      @Override
      public void set(int index, long value) {
        scheduler.before(Access.HAZARD);
        words[index] = value;
      }

      @Override
      public void setRelease(int index, long value) {
        set(index, value);
      }
    };
  }

  @Override
  public void park(long nanos) {
    machine.park(nanos);
  }

  @Override
  public void unpark(Thread thread) {
    machine.unpark(thread);
  }

  @Override
  public void stepBegins() {
    scheduler.before(Access.STEP);
  }

  private void access(Access access, long address, long length) {
    scheduler.before(access);
    audit.checkAccess(address, length);
  }
}
