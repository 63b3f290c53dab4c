package dev.memento.transactions;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.error.SchemaMismatchException;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A named set of data in a pool, and the transactions on it. Thread-safe.
 *
 * <p>A transaction takes effect whole or not at all, in a crash too, and sees only states that
 * whole transactions have left. Once it has returned, it is as durable as the pool's mode promises.
 * If its body throws, it has no effect. With a memento it is a step: it commits exactly once,
 * however often its operation is resumed, and a replay returns its result.
 *
 * <p>The methods that open data create it in a transaction of their own.
 *
 * <p>A body runs again when it meets another transaction, so it must have no effect except through
 * its {@link Tx}. Transactions do not nest. They are not lock-free: a paused one can hold the
 * others up, though one whose thread has died cannot.
 */
public final class Transactions {
  /**
   * The body of a transaction with a result.
   *
   * @param <R> the result
   * @param <X> the checked exception it may throw
   */
  @FunctionalInterface
  public interface Call<R extends @Nullable Object, X extends Exception> {
    /** Reads and writes through {@code tx}. It may be run several times. */
    @NullUnmarked // Or a checker that ignores type arguments would refuse a null result.
    R call(Tx tx) throws X;
  }

  /**
   * The body of a transaction without a result.
   *
   * @param <X> the checked exception it may throw
   */
  @FunctionalInterface
  public interface Run<X extends Exception> {
    /** Reads and writes through {@code tx}. It may be run several times. */
    void run(Tx tx) throws X;
  }

  private static final Kind KIND = new Kind("transactions", 1, "");
  private static final int MAX_NAME = 1024;

  /** All handles on one set must share its locks. */
  private static final Map<Structure, Shared> OPEN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Pool pool;
  private final Structure structure;
  private final Shared shared;

  private Transactions(Pool pool, Structure structure, Shared shared) {
    this.pool = pool;
    this.structure = structure;
    this.shared = shared;
  }

  /**
   * Opens the set of this name, creating it if it is absent, and finishes a commit that a crash has
   * cut short.
   *
   * @throws SchemaMismatchException if the name is of something else
   * @throws IllegalStateException if this {@code Pool} has opened it with another concurrency
   */
  public static Transactions open(Pool pool, String name, Concurrency concurrency) {
    Objects.requireNonNull(concurrency, "concurrency");
    return open(pool, name, concurrency, root -> new Shared(concurrency, root));
  }

  static Transactions open(
      Pool pool, String name, Concurrency concurrency, LongFunction<Shared> share) {
    Structure structure = pool.structure(checkName(name), KIND, Log::create);
    Shared shared = OPEN.computeIfAbsent(structure, it -> share.apply(it.root()));
    if (shared.concurrency != concurrency) {
      throw new IllegalStateException(
          "\"%s\" is open with %s, and cannot have %s until the pool is opened again"
              .formatted(name, shared.concurrency, concurrency));
    }
    if (shared.isTorn()) {
      structure.step(step -> Attempts.recover(step, shared));
    }
    return new Transactions(pool, structure, shared);
  }

  /** Runs a transaction. After a crash during this call, nothing tells whether it committed. */
  public <X extends Exception> void run(Run<X> body) throws X {
    call(withoutResult(body));
  }

  /** Runs a transaction, and returns the result of the attempt that committed. */
  @SuppressWarnings("NullAway") // The result is null only if the body's type allows that.
  public <R extends @Nullable Object, X extends Exception> R call(Call<R, X> body) throws X {
    Objects.requireNonNull(body, "body");
    return structure.<Shared, Call<R, X>, Void, R, X>step(
        (it, step, its, none) -> Attempts.<R, X>run(step, it, its, false, null),
        shared,
        body,
        null);
  }

  /** Runs a transaction as a step. A replay does not run the body. */
  @Detectable
  public <X extends Exception> void run(@ReadOnly Run<X> body, Memento m) throws X {
    step(null, withoutResult(body), m);
  }

  /**
   * Runs a transaction as a step, whose result is null, a {@code Boolean}, an {@code Integer}, a
   * {@code Long}, a {@code String} or a {@code byte[]}. A replay returns that without running the
   * body.
   *
   * @throws IllegalArgumentException for another result, without committing
   */
  @Detectable
  @SuppressWarnings({"unchecked", "NullAway"}) // Each type comes back as itself, and null as null.
  public <R extends @Nullable Object, X extends Exception> R call(
      @ReadOnly Call<R, X> body, Memento m) throws X {
    return (R) step(PlainResults.INSTANCE, body, m);
  }

  /**
   * Runs a transaction as a step with any result, which has been through the codec on the first run
   * too.
   */
  @Detectable
  public <R, X extends Exception> @Nullable R call(
      Codec<R> codec, @ReadOnly Call<? extends @Nullable R, X> body, Memento m) throws X {
    return step(Objects.requireNonNull(codec, "codec"), body, m);
  }

  /**
   * Opens the array of this name, creating it full of zeros if it is absent.
   *
   * @throws SchemaMismatchException if the name has another kind or length
   */
  public TxLongArray longArray(String name, int length) {
    if (length < 0) {
      throw new IllegalArgumentException("length must not be negative: " + length);
    }
    long root = open(name, "long[" + length + "]", tx -> TxLongArray.create(tx, length));
    return call(tx -> new TxLongArray(tx, shared, root, length));
  }

  /**
   * Opens the variable of this name, creating it as null if it is absent.
   *
   * @throws SchemaMismatchException if the name has another kind or codec
   */
  public <T> TxVariable<T> variable(String name, Codec<T> codec) {
    Kind kind = Kind.ofValues("transactional variable", 1, codec);
    return new TxVariable<>(shared, open(name, kind, TxVariable::create), codec);
  }

  /**
   * Opens the objects of this name, of which there are at first none.
   *
   * @throws SchemaMismatchException if the name has another kind or codec
   */
  public <T> TxObjects<T> objects(String name, Codec<T> codec) {
    Kind kind = Kind.ofValues("transactional objects", 1, codec);
    return new TxObjects<>(shared, open(name, kind, TxObjects::create), codec);
  }

  /**
   * Opens the map of this name, creating it if it is absent.
   *
   * @throws SchemaMismatchException if the name has another kind or codecs
   */
  public <K, V> TxMap<K, V> map(String name, Codec<K> keys, Codec<V> values) {
    Kind kind = Kind.ofEntries("transactional map", 1, keys, values);
    return new TxMap<>(shared, open(name, kind, Tree::create), keys, values);
  }

  @Override
  public String toString() {
    return "Transactions \"" + structure.name() + '"';
  }

  @SuppressWarnings("NullAway") // The body is always given.
  private <R, X extends Exception> @Nullable R step(
      @Nullable Codec<R> results, Call<? extends @Nullable R, X> body, Memento m) throws X {
    Objects.requireNonNull(body, "body");
    return m.<Shared, Call<? extends @Nullable R, X>, Codec<R>, R, X>step(
        structure,
        "transaction",
        (it, step, its, codec) -> {
          step.argument(codec == null ? null : Codec.STRING.encode(codec.schema()));
          return Attempts.run(step, it, its, true, codec);
        },
        shared,
        body,
        results);
  }

  /**
   * The pool keeps and checks a schema, as that of an empty collection. It is created before the
   * data, so data without it has lost it.
   */
  private long open(String name, Kind kind, ToLongFunction<Tx> create) {
    String schema = structure.name() + '/' + checkDataName(name);
    long root = call(tx -> Directory.find(tx, shared.root, name, kind.algorithm()));
    if (root != Word.NULL && !pool.collections().containsKey(schema)) {
      throw new SchemaMismatchException(
          "\"%s\" has been dropped, so the data that it described cannot be read"
              .formatted(schema));
    }
    pool.structure(schema, kind, step -> step.allocate(Shape.BYTES));
    return root != Word.NULL ? root : open(name, kind.algorithm(), create);
  }

  private long open(String name, String what, ToLongFunction<Tx> create) {
    checkDataName(name);
    return call(tx -> Directory.open(tx, shared.root, name, what, create));
  }

  private static String checkDataName(String name) {
    if (checkName(name).indexOf('/') >= 0) {
      throw new IllegalArgumentException("The name of a set's data cannot have a '/': " + name);
    }
    return name;
  }

  private static <X extends Exception> Call<Boolean, X> withoutResult(Run<X> body) {
    Objects.requireNonNull(body, "body");
    return tx -> {
      body.run(tx);
      return true;
    };
  }

  private static String checkName(String name) {
    if (Objects.requireNonNull(name, "name").isEmpty() || name.length() > MAX_NAME) {
      throw new IllegalArgumentException(
          "A name has 1 to " + MAX_NAME + " characters, not " + name.length());
    }
    return name;
  }
}
