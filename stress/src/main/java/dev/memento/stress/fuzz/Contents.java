package dev.memento.stress.fuzz;

import dev.memento.Memento;
import dev.memento.PersistentLong;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.PersistentSortedSet;
import dev.memento.collections.PersistentStack;
import dev.memento.collections.QueueAlgorithm;
import dev.memento.procedures.Procedure;
import dev.memento.procedures.Procedures;
import dev.memento.stress.harness.Verify;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a specimen holds, and a program that reads and changes all of it through the public API. */
@SuppressWarnings("memento") // Its operations stop halfway on purpose.
final class Contents {
  /** The part that a specimen's log adds to. */
  static final String LATEST = "latest";

  /** Each part's program, which puts all that it sees in a reading. */
  static final Map<String, BiConsumer<Pool, Reading>> PARTS = parts();

  private static final int SIZE = 6;
  private static final int KEYS = 24;
  private static final long OPERATION = 5;
  private static final String NEW = "new";

  private Contents() {}

  static void fill(Pool pool) {
    for (QueueAlgorithm algorithm : QueueAlgorithm.values()) {
      var queue = PersistentQueue.open(pool, algorithm.name(), Codec.STRING, algorithm);
      queue.addAll(items(SIZE + 1));
      queue.remove();
    }
    items(SIZE).forEach(stack(pool)::push);
    set(pool).addAll(items(SIZE));
    items(KEYS).forEach(item -> map(pool).put(item, item));
    PersistentLong.open(pool, "small").set(77);
    PersistentLong.open(pool, "huge").set(Long.MIN_VALUE);
    reference(pool).set("referred to");
    queue(pool, "inbox").addAll(items(SIZE));
    queue(pool, LATEST).add(NEW);
    try (Worker worker = pool.worker("clerk")) {
      worker.run(OPERATION - 1, m -> work(pool, false, m));
      stop(() -> worker.run(OPERATION, m -> work(pool, true, m)));
    }
    Procedure<String, String> pay = define(pool, Procedures.open(pool, "till", 1000), true);
    items(KEYS).forEach(key -> pay.call(key, key));
    stop(() -> pay.call(NEW, NEW));
    TransactionalContents.fill(pool, items(KEYS));
  }

  static void addLatest(Pool pool) {
    items(SIZE).forEach(queue(pool, LATEST)::add);
  }

  private static Map<String, BiConsumer<Pool, Reading>> parts() {
    Map<String, BiConsumer<Pool, Reading>> parts = new LinkedHashMap<>();
    for (QueueAlgorithm algorithm : QueueAlgorithm.values()) {
      parts.put(algorithm.name(), (pool, seen) -> useQueue(queue(pool, algorithm.name()), seen));
    }
    parts.put("stack", (pool, seen) -> useStack(stack(pool), seen));
    parts.put("set", (pool, seen) -> useSet(set(pool), seen));
    parts.put("map", (pool, seen) -> useMap(map(pool), seen));
    parts.put("variables", Contents::useVariables);
    parts.put("worker", Contents::resumeWorker);
    parts.put("procedures", Contents::repeatRequests);
    parts.put("transactions", TransactionalContents::use);
    parts.put(LATEST, (pool, seen) -> queue(pool, LATEST).forEach(seen::value));
    return parts;
  }

  private static void useQueue(PersistentQueue<String> queue, Reading seen) {
    seen.answer(queue.size());
    queue.forEach(seen::value);
    queue.add(NEW);
    drain(queue::poll, seen);
  }

  private static void useStack(PersistentStack<String> stack, Reading seen) {
    seen.answer(stack.size());
    stack.push(NEW);
    drain(stack::pop, seen);
  }

  private static void useSet(PersistentSortedSet<String> set, Reading seen) {
    seen.answer(set.size());
    set.forEach(seen::value);
    seen.answer(set.add(NEW));
    items(SIZE).forEach(item -> seen.answer(set.remove(item)));
  }

  private static void useMap(PersistentMap<String, String> map, Reading seen) {
    seen.answer(map.size());
    map.forEach((key, value) -> seen.value(key + '=' + value));
    seen.value(map.put(NEW, NEW));
    items(KEYS).forEach(key -> seen.value(map.remove(key)));
  }

  private static void useVariables(Pool pool, Reading seen) {
    seen.value(PersistentLong.open(pool, "small").addAndGet(1));
    seen.value(PersistentLong.open(pool, "huge").addAndGet(1));
    seen.value(reference(pool).get());
    reference(pool).set(NEW);
  }

  private static void resumeWorker(Pool pool, Reading seen) {
    try (Worker worker = pool.worker("clerk")) {
      seen.answer(worker.nextId());
      seen.value(worker.call(worker.nextId(), m -> work(pool, false, m)));
    }
  }

  /** A request that ran twice would have another total in its result. */
  private static void repeatRequests(Pool pool, Reading seen) {
    Procedure<String, String> pay = define(pool, Procedures.open(pool, "till", 1000), false);
    seen.value(pay.call(NEW, NEW));
    items(KEYS).forEach(key -> seen.value(pay.call(key, key)));
  }

  private static String work(Pool pool, boolean stops, Memento m) {
    String note = m.at("note").checkpoint(Codec.STRING, () -> stops ? "first try" : "retry");
    String item = queue(pool, "inbox").poll(m.at("take"));
    long done = PersistentLong.open(pool, "done").addAndGet(1, m.at("count"));
    if (stops) {
      throw new CancellationException();
    }
    queue(pool, "outbox").add("sent " + item, m.at("forward"));
    return note + ", " + item + ", " + done;
  }

  private static Procedure<String, String> define(Pool pool, Procedures till, boolean stops) {
    PersistentLong total = PersistentLong.open(pool, "total");
    return till.define(
        "pay",
        Codec.STRING,
        Codec.STRING,
        (text, m) -> {
          long sum = total.addAndGet(1, m.at("add"));
          if (stops && text.equals(NEW)) {
            throw new CancellationException();
          }
          return "payment " + sum;
        });
  }

  private static void stop(Runnable halfway) {
    try {
      halfway.run();
      throw new AssertionError("The operation did not stop");
    } catch (RuntimeException stopped) {
      Throwable cause = stopped.getCause() == null ? stopped : stopped.getCause();
      Verify.that(cause instanceof CancellationException, "The operation failed", cause);
    }
  }

  private static void drain(Supplier<@Nullable String> take, Reading seen) {
    for (String item = take.get(); item != null; item = take.get()) {
      seen.value(item);
    }
  }

  /** The third is too large to lie in a queue's node. */
  private static List<String> items(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "item " + i + (i == 2 ? "!" : "").repeat(600))
        .toList();
  }

  private static PersistentQueue<String> queue(Pool pool, String name) {
    return PersistentQueue.open(pool, name, Codec.STRING);
  }

  private static PersistentStack<String> stack(Pool pool) {
    return PersistentStack.open(pool, "stack", Codec.STRING);
  }

  private static PersistentSortedSet<String> set(Pool pool) {
    return PersistentSortedSet.open(pool, "set", Codec.STRING);
  }

  private static PersistentMap<String, String> map(Pool pool) {
    return PersistentMap.open(pool, "map", Codec.STRING, Codec.STRING);
  }

  private static PersistentReference<String> reference(Pool pool) {
    return PersistentReference.open(pool, "reference", Codec.STRING);
  }
}
