package dev.memento.procedures;

import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Structure;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

/**
 * A named set of {@link Procedure}s in a pool, with their unfinished requests and idempotency keys.
 * Thread-safe. Open it once for each opening of the pool, define the procedures, and resume:
 *
 * <pre>{@code
 * Procedures procedures = Procedures.open(pool, "bank");
 * var deposit = procedures.define("deposit", Codec.LONG, Codec.LONG, total::addAndGet);
 * procedures.resume();
 * long sum = deposit.call(idempotencyKey, 500L);
 * }</pre>
 *
 * <p>Requests, keys and results survive a crash. The definitions do not, since they are code.
 *
 * <p>A key is kept for at least the time or count given to {@code open}, from its request's end. It
 * is forgotten some time after that, as later keys come.
 */
public final class Procedures {
  private static final Duration DEFAULT_TIME = Duration.ofHours(24);
  private static final int MAX_LENGTH = 1024;

  /** Two openings would each take a key for new. A pool has one structure for each name. */
  private static final Set<Structure> OPEN =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final Pool pool;
  private final String name;
  private final Dispatcher dispatcher;

  private Procedures(Pool pool, String name, Retention retention) {
    this.pool = pool;
    this.name = checkText("name", name);
    Structure structure = pool.structure(name, Root.KIND, Root::create);
    if (!OPEN.add(structure)) {
      throw new IllegalStateException(this + " is open already; share that instance");
    }
    try {
      dispatcher = new Dispatcher(pool, structure, retention);
    } catch (RuntimeException | Error failure) {
      OPEN.remove(structure);
      throw failure;
    }
  }

  /**
   * Opens the set of this name, creating it if it is absent, and keeps keys for 24 hours. It runs
   * no request.
   *
   * @throws IllegalStateException if it has been opened since the pool was
   */
  public static Procedures open(Pool pool, String name) {
    return open(pool, name, DEFAULT_TIME);
  }

  /**
   * Opens the set, and keeps keys for {@code keepKeys}. Only time during which the set is open
   * counts, and setting the system's clock changes nothing.
   */
  public static Procedures open(Pool pool, String name, Duration keepKeys) {
    if (Objects.requireNonNull(keepKeys, "keepKeys").isNegative() || keepKeys.isZero()) {
      throw new IllegalArgumentException("keepKeys must be positive, not " + keepKeys);
    }
    long nanos = TimeUnit.NANOSECONDS.convert(keepKeys);
    return new Procedures(pool, name, new Retention(nanos, Retention.NONE));
  }

  /** Opens the set, and keeps each key until {@code keepKeys} others have followed it. */
  public static Procedures open(Pool pool, String name, long keepKeys) {
    if (keepKeys < 1) {
      throw new IllegalArgumentException("keepKeys must be positive, not " + keepKeys);
    }
    return new Procedures(pool, name, new Retention(Retention.NONE, keepKeys));
  }

  /**
   * Defines a procedure. Its name is how its stored requests find it after a restart.
   *
   * @throws IllegalStateException if this set has one of that name
   * @throws dev.memento.error.SchemaMismatchException if it was defined with codecs that these
   *     cannot take over from
   */
  public <A, R extends @Nullable Object> Procedure<A, R> define(
      String name, Codec<A> arguments, Codec<@NonNull R> results, Procedure.Body<A, R> body) {
    checkText("name", name);
    Objects.requireNonNull(body, "body");
    keepSchema(name + "/argument", Objects.requireNonNull(arguments, "arguments"));
    keepSchema(name + "/result", Objects.requireNonNull(results, "results"));
    Procedure<A, R> procedure = new Procedure<>(dispatcher, name, arguments, results, body);
    if (dispatcher.procedures.putIfAbsent(name, procedure) != null) {
      throw new IllegalStateException(procedure + " is defined already in " + this);
    }
    return procedure;
  }

  /** Returns the requests that a crash or a failure has left unfinished, oldest first. */
  public List<Request> unfinished() {
    return dispatcher.stranded().stream().map(flight -> new Request(dispatcher, flight)).toList();
  }

  /**
   * Tries each {@linkplain #unfinished unfinished} request once, and returns them all, each with
   * its {@linkplain Request#result result} or its {@linkplain Request#failure failure}. They run at
   * once, as they did before, on threads that end with them. One that fails holds up no other.
   *
   * @throws dev.memento.error.MementoException if the caller is interrupted; the requests run on
   */
  public List<Request> resume() {
    ExecutorService threads =
        Executors.newFixedThreadPool(Admission.LIMIT, task -> new Thread(task, "memento-" + name));
    try {
      return resume(threads);
    } finally {
      threads.shutdown();
    }
  }

  /** Like {@link #resume()}, on {@code executor}. With {@code Runnable::run} they run in turn. */
  public List<Request> resume(Executor executor) {
    Objects.requireNonNull(executor, "executor");
    List<Request> requests = unfinished();
    CountDownLatch running = new CountDownLatch(requests.size());
    for (Request request : requests) {
      executor.execute(
          () -> {
            request.resume();
            running.countDown();
          });
    }
    try {
      if (running.getCount() > 0) {
        running.await();
      }
      return requests;
    } catch (InterruptedException interrupt) {
      throw Dispatcher.interrupted(this + " is resuming its requests", interrupt);
    }
  }

  @Override
  public String toString() {
    return "Procedures \"" + name + '"';
  }

  /**
   * An empty structure has the pool store a codec's schema, and check each later one against it.
   */
  private void keepSchema(String part, Codec<?> codec) {
    Kind kind = Kind.ofValues("procedure schema", 1, codec);
    pool.structure(name + '/' + part, kind, step -> step.allocate(Shape.BYTES));
  }

  static String checkText(String what, String text) {
    if (Objects.requireNonNull(text, what).isEmpty() || text.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "A " + what + " has 1 to " + MAX_LENGTH + " characters, not " + text.length());
    }
    return text;
  }
}
