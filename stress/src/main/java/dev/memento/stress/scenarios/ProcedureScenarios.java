package dev.memento.stress.scenarios;

import dev.memento.stress.scenarios.Clients.Order;
import dev.memento.testkit.Scenario;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Threads that make, repeat, resume and abandon requests. A request is not atomic, so no sequential
 * model fits; the {@link Clients} hold what they were told against what the pool ends up with.
 */
final class ProcedureScenarios {
  /** What the table of keys goes through. */
  private enum Family {
    /** Its one leaf is full, and splits. No two threads share a key, so none waits. */
    SPLITTING(20, 1000),

    /** Old keys expire and are used again. It keeps just enough for no new one to expire. */
    EXPIRING(KEYS.size(), KEYS.size()),

    /** The new keys expire too, as soon as they may. */
    FORGETFUL(1, 1);

    final int oldKeys;
    final long keep;

    Family(int oldKeys, long keep) {
      this.oldKeys = oldKeys;
      this.keep = keep;
    }
  }

  private static final List<String> KEYS = List.of("x", "y", Order.OLD + 0);

  private ProcedureScenarios() {}

  static Scenario<?, ?> random(SplittableRandom random) {
    Family family = Family.values()[Math.max(0, 2 - random.nextInt(5) / 2)];
    boolean resumesAtStart = random.nextInt(3) == 0;
    Clients clients = new Clients(family != Family.FORGETFUL);
    Scenario<Office, Object> scenario =
        Scenario.of(pool -> new Office(pool, family.keep, clients, resumesAtStart), Object::new)
            .setUp(office -> office.fill(family.oldKeys))
            .observe(Office::audit, model -> true);
    int threads = family == Family.SPLITTING || random.nextInt(4) > 0 ? 2 : 3;
    for (int thread = 0; thread < threads; thread++) {
      String name = String.valueOf((char) ('a' + thread));
      scenario.thread(name);
      if (family == Family.SPLITTING) {
        Order order = new Order(name, 1);
        IntStream.range(0, 2).forEach(twice -> add(scenario, "" + order, it -> it.ask(order)));
      } else {
        scenario.blocking();
        addCalls(scenario, clients, thread, random);
      }
    }
    return scenario;
  }

  /** A request without a key fails halfway, and is abandoned. */
  static Scenario<?, ?> abandonedWithoutAKey() {
    Clients clients = new Clients(true);
    Order order = new Order("", 0);
    clients.jam(order);
    Scenario<Office, Object> scenario =
        Scenario.of(pool -> new Office(pool, 1, clients, false), Object::new)
            .setUp(office -> office.fill(1))
            .observe(Office::audit, model -> true)
            .thread("a");
    add(scenario, order.toString(), office -> office.ask(order));
    add(scenario, "abandon", Office::abandonAll);
    return scenario;
  }

  /** The first request comes again at the end, as from a client that has had no answer. */
  private static void addCalls(
      Scenario<Office, Object> scenario, Clients clients, int thread, SplittableRandom random) {
    Order first = draw(clients, random);
    add(scenario, first.toString(), office -> office.ask(first));
    Order second = draw(clients, random);
    Order keyless = new Order("", thread);
    switch (random.nextInt(6)) {
      case 0 -> add(scenario, "resume", Office::resume);
      case 1, 2 -> add(scenario, "abandon", Office::abandonAll);
      case 3 -> add(scenario, keyless.toString(), office -> office.ask(keyless));
      default -> add(scenario, second.toString(), office -> office.ask(second));
    }
    add(scenario, first + " again", office -> office.askAgain(first));
  }

  private static Order draw(Clients clients, SplittableRandom random) {
    Order order = new Order(KEYS.get(random.nextInt(KEYS.size())), 1 + random.nextInt(5) / 4);
    if (random.nextInt(3) == 0) {
      clients.jam(order);
    }
    return order;
  }

  private static void add(Scenario<Office, Object> scenario, String name, Consumer<Office> call) {
    scenario.call(name, office -> office.serve(call), model -> true);
  }
}
