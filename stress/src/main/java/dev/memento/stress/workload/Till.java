package dev.memento.stress.workload;

import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.procedures.Procedure;
import dev.memento.procedures.Procedures;
import dev.memento.procedures.Request;
import dev.memento.stress.harness.Verify;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;

/**
 * A procedure and its one client, which numbers its requests and repeats them. Each request raises
 * two counters, so request {@code n} must return {@code n + 1} however often it is sent.
 */
final class Till {
  private static final int KEPT_KEYS = 500;
  private static final int REPEATED = 50;

  private final PersistentLong begun;
  private final PersistentLong ended;
  private final Procedures procedures;
  private final Procedure<Long, Long> pay;

  Till(Pool pool) {
    begun = PersistentLong.open(pool, "begun");
    ended = PersistentLong.open(pool, "ended");
    procedures = Procedures.open(pool, "till", KEPT_KEYS);
    pay =
        procedures.define(
            "pay",
            Codec.LONG,
            Codec.LONG,
            (number, m) -> {
              begun.addAndGet(1, m.at("begin"));
              return ended.addAndGet(1, m.at("end"));
            });
  }

  /** Finishes what a crash has left, repeats the latest requests, and makes new ones. */
  void serve(BooleanSupplier goOn, LongConsumer returned) {
    for (long number = settle(); goOn.getAsBoolean(); number++) {
      send(number);
      returned.accept(number);
      send(Math.max(0, number - number % REPEATED));
    }
  }

  /** Returns how many requests have had all their effects. */
  long finished() {
    return ended.get();
  }

  /** Finishes what a crash has left, checks the books, and returns the number of requests. */
  long settle() {
    for (Request request : procedures.resume(Runnable::run)) {
      Verify.that(request.isFinished(), "A request cannot be resumed", request, request.failure());
    }
    long requests = ended.get();
    for (long number = Math.max(0, requests - REPEATED); number < requests; number++) {
      send(number);
    }
    Verify.equal("The number of requests begun", begun.get(), requests);
    return requests;
  }

  private void send(long number) {
    Verify.equal("The result of a request", pay.call("key-" + number, number), number + 1);
  }
}
