package dev.memento.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.memento.Durability;
import dev.memento.Memento;
import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A procedure that moves money in two steps, with a hook between them, in a real file. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class Fixture {
  interface Hook {
    void run(long cents) throws Exception;
  }

  static final Hook NOTHING = cents -> {};
  static final Hook FAIL =
      cents -> {
        throw new IOException("no line");
      };

  @TempDir Path folder;
  Path file;
  Pool pool;
  Procedures procedures;
  Procedure<Long, Long> move;
  PersistentLong taken;
  PersistentLong given;

  volatile Hook halfway = NOTHING;
  UnaryOperator<Pool.Builder> settings = builder -> builder.durability(Durability.PROCESS_SAFE);
  Function<Pool, Procedures> opening = opened -> Procedures.open(opened, "bank");

  @BeforeEach
  final void openPool() {
    open(folder.resolve("test.pool"));
  }

  @AfterEach
  final void closePool() {
    pool.close();
  }

  final void open(Path path) {
    file = path;
    pool = settings.apply(Pool.builder(path)).open();
    openProcedures();
  }

  final void openProcedures() {
    taken = PersistentLong.open(pool, "taken");
    given = PersistentLong.open(pool, "given");
    procedures = opening.apply(pool);
    move = procedures.define("move", Codec.LONG, Codec.LONG, this::move);
  }

  /** Opens the pool again, after a clean close or as {@code kill -9} would leave it now. */
  final void restart(boolean killed) throws IOException {
    Path next = killed ? Files.copy(file, folder.resolve(file.getFileName() + "+")) : file;
    pool.close();
    open(next);
  }

  /** Starts over with an empty pool, under the settings as they are now. */
  final void startOver() {
    pool.close();
    open(folder.resolve("other.pool"));
  }

  /** Leaves a request unfinished, after its first step. */
  final Request strand(String key, long cents) {
    halfway = FAIL;
    Request request = failureOf(() -> key == null ? move.call(cents) : move.call(key, cents));
    halfway = NOTHING;
    return request;
  }

  final void assertMoved(long takenCents, long givenCents) {
    assertThat(taken.get()).as("taken").isEqualTo(takenCents);
    assertThat(given.get()).as("given").isEqualTo(givenCents);
  }

  static Request failureOf(Callable<?> call) {
    return catchThrowableOfType(RequestFailedException.class, call::call).request();
  }

  /** A call on a thread of its own. */
  record Caller<T>(Thread thread, FutureTask<T> result) {
    static <T> Caller<T> start(Callable<T> call) {
      FutureTask<T> result = new FutureTask<>(call);
      Thread thread = new Thread(result);
      thread.setDaemon(true);
      thread.start();
      return new Caller<>(thread, result);
    }

    /** Starts a call, and returns once that is waiting. */
    static <T> Caller<T> blocked(Callable<T> call) {
      Caller<T> caller = start(call);
      while (!caller.thread.getState().name().endsWith("WAITING")) {
        assertThat(caller.result).isNotDone();
        LockSupport.parkNanos(100_000);
      }
      return caller;
    }

    T get() throws Exception {
      return result.get();
    }

    Throwable thrown() {
      return catchThrowableOfType(Exception.class, result::get).getCause();
    }
  }

  private Long move(Long cents, Memento m) throws Exception {
    taken.addAndGet(cents, m.at("take"));
    halfway.run(cents);
    return given.addAndGet(cents, m.at("give"));
  }
}
