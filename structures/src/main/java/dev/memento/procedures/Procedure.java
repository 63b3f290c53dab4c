package dev.memento.procedures;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.codec.Codec;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * A named operation that any thread may call, from {@link Procedures#define}. A call runs on the
 * caller's thread, and returns once it is as durable as the pool promises.
 *
 * <p>A call that throws {@link RequestFailedException} has left an unfinished request. One that the
 * closing or failure of the pool or an {@link Error} ends may have. Any other has had no effect. A
 * wait that is interrupted throws a {@link dev.memento.error.MementoException} and keeps the
 * interrupt.
 *
 * @param <A> its argument
 * @param <R> its result
 */
public final class Procedure<A, R extends @Nullable Object> {
  /**
   * What a procedure does.
   *
   * @param <A> its argument
   * @param <R> its result, which may be null
   */
  @FunctionalInterface
  public interface Body<A, R extends @Nullable Object> {
    /** Takes the steps. A throw leaves the request unfinished, so return refusals as values. */
    @Detectable
    @NullUnmarked // Or a checker that ignores type arguments would refuse a null result.
    R run(A argument, Memento m) throws Exception;
  }

  private final Dispatcher dispatcher;
  private final String name;
  private final Codec<A> arguments;
  private final Codec<@NonNull R> results;
  private final Body<A, R> body;

  Procedure(
      Dispatcher dispatcher,
      String name,
      Codec<A> arguments,
      Codec<@NonNull R> results,
      Body<A, R> body) {
    this.dispatcher = dispatcher;
    this.name = name;
    this.arguments = arguments;
    this.results = results;
    this.body = body;
  }

  /**
   * Makes a request without a key, and returns its result. Once begun it takes effect exactly once,
   * but calling again makes another.
   *
   * @throws RequestFailedException if the body threw
   */
  public R call(A argument) {
    return submit(null, argument);
  }

  /**
   * Makes a request under an idempotency key, and returns its result. While the key is kept, a
   * repeat returns the first result and has no effect of its own: it waits if the first is running,
   * and carries it on if it is unfinished. Each procedure has its own keys.
   *
   * @param key 1 to 1,024 characters
   * @throws KeyReusedException if the key was used with another argument
   * @throws RequestAbandonedException if the request with this key was abandoned
   * @throws RequestFailedException if the body threw
   */
  public R call(String key, A argument) {
    return submit(Procedures.checkText("key", key), argument);
  }

  @Override
  public String toString() {
    return "Procedure \"" + name + '"';
  }

  /** Runs the body, from an encoded argument to an encoded result. */
  @Detectable
  byte @Nullable [] run(byte[] argument, Memento m) throws Exception {
    R result = body.run(decode(arguments, argument), m);
    return result == null ? null : encode(results, result);
  }

  A argumentOf(Docket docket) {
    return decode(arguments, docket.argument());
  }

  @SuppressWarnings("NullAway") // It is null only if the body returned that.
  R resultOf(Docket outcome) {
    if (outcome.status() == Docket.Status.ABANDONED) {
      throw new RequestAbandonedException(outcome);
    }
    byte[] result = outcome.result();
    return result == null ? null : decode(results, result);
  }

  private R submit(@Nullable String key, A argument) {
    byte[] encoded = encode(arguments, Objects.requireNonNull(argument, "argument"));
    Docket outcome =
        dispatcher.call(Docket.open(name, key, encoded), earlier -> checkSame(earlier, encoded));
    checkSame(outcome, encoded);
    return resultOf(outcome);
  }

  /** An argument that an older form of its record stored is compared as it reads today. */
  private void checkSame(Docket earlier, byte[] argument) {
    if (!Arrays.equals(earlier.argument(), argument)
        && !Arrays.equals(arguments.encode(argumentOf(earlier)), argument)) {
      throw new KeyReusedException(earlier);
    }
  }

  /** Returns an encoding of its own, which is known to decode. */
  private static <T> byte[] encode(Codec<T> codec, T value) {
    byte[] encoded = Objects.requireNonNull(codec.encode(value), "the codec encoded to null");
    decode(codec, encoded);
    return Arrays.copyOf(encoded, encoded.length);
  }

  private static <T> T decode(Codec<T> codec, byte[] encoded) {
    return Objects.requireNonNull(
        codec.decode(Arrays.copyOf(encoded, encoded.length)), "the codec decoded to null");
  }
}
