package dev.memento;

import dev.memento.internal.replay.Operation;
import dev.memento.internal.replay.Runner;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A durable name under which operations run exactly once. One thread at a time may use it, but not
 * always the same one.
 *
 * <p>It runs one operation at a time, numbered by the caller. Ids start at 0 or above, rise, and
 * may skip. {@link #run} and {@link #call} act by the id they are given:
 *
 * <ul>
 *   <li>above the latest, with nothing unfinished: they start a new operation;
 *   <li>the latest, unfinished: they replay its recorded steps and carry on;
 *   <li>the latest, finished: they replay it to the same result, with no effect;
 *   <li>any other, or an abandoned one: they throw {@link IllegalStateException}.
 * </ul>
 *
 * <p>A body that throws leaves its operation unfinished, as a crash does, so report business
 * failures as return values. A resumed operation must be given the same input. An operation is
 * exactly-once but neither atomic nor isolated: other threads can see it half done.
 */
public final class Worker implements AutoCloseable {
  /**
   * The body of an operation with a result.
   *
   * @param <R> the result
   * @param <X> the checked exception it may throw
   */
  @FunctionalInterface
  public interface Call<R extends @Nullable Object, X extends Exception> {
    /** Takes the operation's steps. */
    @Detectable
    @NullUnmarked // Or a checker that ignores type arguments would refuse a null result.
    R call(Memento m) throws X;
  }

  /**
   * The body of an operation without a result.
   *
   * @param <X> the checked exception it may throw
   */
  @FunctionalInterface
  public interface Run<X extends Exception> {
    /** Takes the operation's steps. */
    @Detectable
    void run(Memento m) throws X;
  }

  /** What a {@linkplain Pool#supervise supervised} worker does, from the top after each failure. */
  @FunctionalInterface
  public interface Program {
    /** Runs operations on {@code worker}, which the supervisor opens and closes. */
    void run(Worker worker) throws Exception;
  }

  /** So many take turns, so that one which is kept is stale in the operations that follow. */
  private static final int ROOTS = 16;

  private final @Nullable Memento[] roots = new Memento[ROOTS];
  private final Map<String, Memento> children = new HashMap<>();
  private final Runner runner;
  private final Runner.Lease lease;

  /** False if a supervisor holds the lease, and so decides when it ends. */
  private final boolean ownsLease;

  Worker(Runner runner, Runner.Lease lease, boolean ownsLease) {
    this.runner = runner;
    this.lease = lease;
    this.ownsLease = ownsLease;
  }

  /**
   * Starts, resumes or replays operation {@code id} and returns its result. Once this returns, the
   * operation is as durable as the pool's {@link Durability} promises.
   *
   * @throws dev.memento.error.ReplayDivergedException if the body does not repeat the recorded
   *     steps
   */
  public <R extends @Nullable Object, X extends Exception> R call(long id, Call<R, X> body)
      throws X {
    Objects.requireNonNull(body, "body");
    Runner.Body<Worker, Call<R, X>, R, X> call = (it, run, its) -> its.call(it.root(run));
    return runner.run(lease, id, call, this, body);
  }

  /** Like {@link #call}, without a result, and as durable. */
  public <X extends Exception> void run(long id, Run<X> body) throws X {
    Objects.requireNonNull(body, "body");
    Runner.Body<Worker, Run<X>, Boolean, X> call =
        (it, run, its) -> {
          its.run(it.root(run));
          return true;
        };
    runner.run(lease, id, call, this, body);
  }

  /**
   * Returns the unfinished operation's id, else one more than the latest, else 0. It suits
   * operations whose input and output are in the pool or follow from the id. A caller with outside
   * input or output should resume at {@link #latestId}, which gives the last result back.
   */
  public long nextId() {
    long latest = latestId();
    if (hasUnfinished()) {
      return latest;
    } else if (latest == Long.MAX_VALUE) {
      throw new IllegalStateException(this + " has used the highest id there is, " + latest);
    }
    return latest + 1;
  }

  /** Returns the id of the latest operation, finished or not, or -1 if there has been none. */
  public long latestId() {
    return runner.latestId(lease);
  }

  /** Returns whether the latest operation has begun and is neither finished nor abandoned. */
  public boolean hasUnfinished() {
    return runner.hasUnfinished(lease);
  }

  /**
   * Durably gives up the unfinished operation and uses up its id. The steps it has taken stay
   * taken, and no other will be. Does nothing if there is no such operation.
   */
  public void abandon() {
    runner.abandon(lease);
  }

  /** Lets the name be taken again. An unfinished operation stays in the pool. */
  @Override
  public void close() {
    if (ownsLease) {
      lease.giveBack();
    }
  }

  @Override
  public String toString() {
    return runner.toString();
  }

  private Memento root(Operation operation) {
    int turn = (int) (operation.serial() >>> 1) & (ROOTS - 1);
    Memento root = roots[turn];
    if (root == null) {
      root = new Memento(operation, operation.root(), children);
      roots[turn] = root;
    }
    return root.renew();
  }
}
