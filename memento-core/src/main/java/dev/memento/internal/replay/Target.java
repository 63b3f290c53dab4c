package dev.memento.internal.replay;

import dev.memento.internal.session.Calls.Scope;
import dev.memento.internal.session.Sessions;
import dev.memento.lowlevel.Combiner;
import dev.memento.lowlevel.StepBody;
import dev.memento.lowlevel.StepMethod;
import dev.memento.lowlevel.Structure;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A structure as steps see it. A pool has one for each name, so all its waiters meet here. */
public final class Target implements Structure {
  /** A step that awaits a change. The flag is the signal: any other park may use up the permit. */
  static final class Waiter {
    final Thread thread = Thread.currentThread();
    volatile boolean signalled;
  }

  /** The highest id that a record has room for. */
  public static final long MAX_ID = (1L << 30) - 1;

  final Sessions sessions;

  /** The structure's number in its pool, which records name it by. Checkpoints use 0. */
  final long id;

  final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();

  final long root;
  final LongAdder count = new LongAdder();

  private final List<Lane> lanes;
  private volatile boolean dropped;
  private final String name;

  /** Creates the target with this id, name and root block. */
  public Target(Sessions sessions, long id, String name, long root) {
    this.sessions = sessions;
    this.id = id;
    this.name = name;
    this.root = root;
    lanes = Stream.generate(() -> new Lane(this)).limit(Combiner.LANES).toList();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long root() {
    return root;
  }

  @Override
  public <R extends @Nullable Object, X extends Exception> R step(StepBody<R, X> body) throws X {
    return Bodies.result(step(Bodies::<R, X>run, body, null, null));
  }

  @Override
  public <S, A, B, R, X extends Exception> @Nullable R step(
      StepMethod<S, A, B, R, X> method, S self, @Nullable A first, @Nullable B second) throws X {
    sessions.medium().stepBegins();
    return PlainStep.run(this, false, method, self, first, second);
  }

  @Override
  public long count() {
    sessions.checkOpen();
    checkNotDropped();
    sessions.mendIdle();
    long sum = count.sum();
    if (sessions.calls().scope() == Scope.OUTSIDE) { // Or each insert that asks would wait twice.
      sessions.calls().syncBeforeReturn();
    }
    return Math.max(0, sum); // A removal may be counted before the addition it undoes.
  }

  /** Returns the count's counter, to be set when the pool opens and saved when it closes. */
  public LongAdder counter() {
    return count;
  }

  /** Turns away each step that begins or stops waiting from now on. */
  public void markDropped() {
    dropped = true;
  }

  /** Returns whether the structure is dropped, or being dropped. */
  public boolean isDropped() {
    return dropped;
  }

  void checkNotDropped() {
    if (dropped) {
      throw new IllegalStateException('"' + name + "\" has been dropped");
    }
  }

  Lane lane(int index) {
    return lanes.get(index);
  }

  /** Runs a step whose blocks are bookkeeping, which may use the heap's reserve. */
  public <R extends @Nullable Object> R bookkeep(StepBody<R, RuntimeException> body) {
    return Bodies.result(
        PlainStep.run(this, true, Bodies::<R, RuntimeException>run, body, null, null));
  }

  /** Has each waiting step look again. */
  public void wakeWaiters() {
    if (!waiters.isEmpty()) {
      for (Waiter waiter : waiters) {
        waiter.signalled = true;
        sessions.medium().unpark(waiter.thread);
      }
    }
  }
}
