package dev.memento;

import dev.memento.codec.Codec;
import dev.memento.internal.replay.Bodies;
import dev.memento.internal.replay.Checkpoints;
import dev.memento.internal.replay.Label;
import dev.memento.internal.replay.Operation;
import dev.memento.lowlevel.StepBody;
import dev.memento.lowlevel.StepMethod;
import dev.memento.lowlevel.Structure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The place where one step, or one method's steps, are recorded. Give each step its own with {@link
 * #at}; a method that takes a memento does the same with the one it is given.
 *
 * <p>A step takes effect exactly once, however often its operation is cut short and resumed, and
 * each replay gets the result that it first had. It is durable, as the pool's {@link Durability}
 * defines that, once its operation returns, throws or reaches an {@link #effect}. A crash before
 * then may take back the latest steps together with their effects; the resumed operation takes them
 * afresh.
 *
 * <p>A memento is valid only during its operation and on that operation's thread. If a step throws,
 * that run of the operation fails, even if the exception is caught.
 */
public final class Memento {
  /**
   * Code that acts on the world outside the pool.
   *
   * @param <T> its result, which may be null
   * @param <X> the checked exception it may throw
   */
  @FunctionalInterface
  public interface Effect<T, X extends Exception> {
    /** Acts. It may be run again after a crash. */
    @Nullable T run() throws X;
  }

  /**
   * One iteration of a loop.
   *
   * @param <T> the index or element
   * @param <X> the checked exception it may throw
   */
  @FunctionalInterface
  public interface Iteration<T extends @Nullable Object, X extends Exception> {
    /** Takes this iteration's steps. */
    @Detectable
    void run(T item, Memento m) throws X;
  }

  private final Operation operation;
  private final Label label;

  private final Map<String, Memento> children;

  /** The run that was last given this object. Mementos are reused, so that a run allocates none. */
  private long serial;

  Memento(Operation operation, Label label, Map<String, Memento> children) {
    this.operation = operation;
    this.label = label;
    this.children = children;
  }

  /**
   * Returns the memento with this label beneath this one. A label is a constant, and two steps on
   * one path through a method must not share it.
   */
  public Memento at(String label) {
    operation.checkCurrent(serial);
    Memento child = children.get(label);
    return (child != null ? child : addChild(label)).renew();
  }

  /**
   * Records what {@code body} returns, which may be null; a replay returns that without running it.
   * The body may read anything, but must change nothing. The result has been through the codec, on
   * the first run too.
   */
  @Detectable
  public <T> @Nullable T checkpoint(Codec<T> codec, Supplier<? extends @Nullable T> body) {
    return Checkpoints.ofValue(current(), label, "checkpoint", codec, false, body::get);
  }

  /** Like {@link #checkpoint}, for a number. */
  @Detectable
  public long checkpointLong(LongSupplier body) {
    return Checkpoints.ofLong(current(), label, body);
  }

  /**
   * Carries a loop's state into an iteration: {@code i = m.at("i").carry(i);}, as the first step in
   * the loop's body. It returns {@code value}, except that a replay gets the value of the last
   * iteration that was begun, and so carries on from there.
   */
  @Detectable
  public long carry(long value) {
    return Checkpoints.carry(current(), label, value, 0);
  }

  /** Like {@link #carry(long)}, for any value, null included. */
  @Detectable
  public <T> @Nullable T carry(Codec<T> codec, @Nullable T value) {
    return Checkpoints.ofValue(current(), label, "carry", codec, false, () -> value);
  }

  /**
   * Makes the steps so far durable, runs {@code body} <em>at least</em> once, and records its
   * result, which may be null. A crash before that is recorded runs the body again, so hand the
   * outside world a key, checkpointed beforehand, by which it can drop the repeat.
   */
  @Detectable
  public <T, X extends Exception> @Nullable T effect(Codec<T> codec, Effect<? extends T, X> body)
      throws X {
    return Checkpoints.ofValue(current(), label, "effect", codec, true, body::run);
  }

  /** Runs {@code body} for each index from 0 to {@code count - 1}. A replay skips to the last. */
  @Detectable
  public <X extends Exception> void repeat(long count, Iteration<Long, X> body) throws X {
    if (count < 0) {
      throw new IllegalArgumentException("count must not be negative: " + count);
    }
    for (long index = 0; index < count; index++) {
      index = Checkpoints.carry(current(), label, index, count);
      body.run(index, at("each"));
    }
  }

  /**
   * Runs {@code body} for each element in turn. A replay skips to the last that was begun, and must
   * be given the same list.
   */
  @Detectable
  public <T extends @Nullable Object, X extends Exception> void forEach(
      List<? extends T> items, Iteration<T, X> body) throws X {
    List<T> indexed = new ArrayList<>(items);
    repeat(indexed.size(), (index, m) -> body.run(indexed.get(index.intValue()), m));
  }

  /**
   * Takes one step on a structure of the caller's own making; see {@link dev.memento.lowlevel}.
   *
   * @param name the kind of step, such as "push"; a replay must repeat it
   */
  @Detectable
  public <R extends @Nullable Object, X extends Exception> R step(
      Structure structure, String name, StepBody<R, X> body) throws X {
    return Bodies.result(
        current().step(label, structure, name, Bodies::<R, X>run, body, null, null));
  }

  /** Like {@link #step(Structure, String, StepBody)}, for a method and its arguments. */
  @Detectable
  public <S, A, B, R, X extends Exception> @Nullable R step(
      Structure structure,
      String name,
      StepMethod<S, A, B, R, X> method,
      S self,
      @Nullable A first,
      @Nullable B second)
      throws X {
    return current().step(label, structure, name, method, self, first, second);
  }

  @Override
  public String toString() {
    return "Memento at " + label;
  }

  /** Makes this memento valid in the run that is under way. */
  Memento renew() {
    serial = operation.serial();
    return this;
  }

  private Operation current() {
    operation.checkCurrent(serial);
    return operation;
  }

  private Memento addChild(String name) {
    Memento child = new Memento(operation, label.child(name), new HashMap<>());
    children.put(name, child);
    return child;
  }
}
