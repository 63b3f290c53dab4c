package dev.memento.stress.scenarios;

import static dev.memento.stress.scenarios.TxProgram.BOXED;
import static dev.memento.stress.scenarios.TxProgram.add;
import static dev.memento.stress.scenarios.TxProgram.read;
import static dev.memento.stress.scenarios.TxProgram.write;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.stress.scenarios.Cast.Move;
import dev.memento.stress.scenarios.TxProgram.Instruction;
import dev.memento.stress.scenarios.TxProgram.Verb;
import dev.memento.testkit.Scenario;
import dev.memento.testkit.simulation.Transactional;
import dev.memento.transactions.Concurrency;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Random scenarios for transactions. Each run is checked for opacity too. */
final class TransactionScenarios {
  /** The keys of a full leaf. One more splits it in half. */
  private static final int LEAF = 14;

  private static final int KEYS = LEAF + 2;

  private record Till(
      TxStore store, PersistentQueue<Long> inbox, PersistentMap<Long, String> receipts)
      implements Transactional {
    Till(TxStore store) {
      this(
          store,
          PersistentQueue.open(store.pool, "inbox", Codec.LONG),
          PersistentMap.open(store.pool, "receipts", Codec.LONG, Codec.STRING));
    }

    @Override
    public Map<Place, Long> initial() {
      return store.initial();
    }

    @Override
    public void reportTo(Watch watch) {
      store.reportTo(watch);
    }
  }

  private TransactionScenarios() {}

  static Scenario<?, ?> random(Concurrency concurrency, SplittableRandom random) {
    return switch (random.nextInt(11)) {
      case 0, 1, 2 -> words(concurrency, random);
      case 3 -> objects(concurrency, random);
      case 4 -> splitting(concurrency, random);
      case 5, 6 -> shrinking(concurrency, random);
      case 7, 8, 9 -> numbers(concurrency, random);
      default -> till(concurrency, random);
    };
  }

  /** Starts a scenario in which {@code setUp} has run on empty data, which has these places. */
  static Scenario<TxStore, TxModel> start(
      Concurrency concurrency, List<Place> places, TxProgram setUp) {
    Map<Place, Long> initial = stateAfter(setUp, places);
    TxProgram readAll = readAll(places);
    return Scenario.<TxStore, TxModel>of(
            pool -> new TxStore(pool, concurrency, places, initial), () -> new TxModel(initial))
        .blocking()
        .setUp(store -> store.run(setUp))
        .observe(store -> store.run(readAll), model -> model.run(readAll));
  }

  static Move<TxStore, TxModel> move(TxProgram program) {
    return new Move<>(
        program.toString(),
        (store, m) -> store.run(program, m),
        store -> store.run(program),
        model -> model.run(program));
  }

  /** Few values in few places, so that equal values and equal links come back. */
  private static Scenario<?, ?> words(Concurrency concurrency, SplittableRandom random) {
    List<Place> places = List.of(Place.VARIABLE, Place.element(0), Place.element(1));
    TxProgram setUp = new TxProgram(places.stream().map(it -> write(it, value(random))).toList());
    return deal(
        start(concurrency, places, setUp), random, () -> access(pick(places, random), random));
  }

  /**
   * Small numbers in an array that spans two cache lines, mostly without mementos: commits that
   * have their log in the root. Some need its second line, and a few are too many or too large.
   */
  private static Scenario<?, ?> numbers(Concurrency concurrency, SplittableRandom random) {
    List<Place> places = IntStream.range(0, 9).mapToObj(Place::element).toList();
    Scenario<TxStore, TxModel> scenario = start(concurrency, places, TxProgram.of());
    for (String name : List.of("a", "b")) {
      scenario.thread(name);
      for (int calls = 2 + random.nextInt(2); calls > 0; calls--) {
        int first = random.nextInt(3) * 4;
        int length = pick(List.of(1, 2, 2, 2, 3, 6, 7), random);
        List<Instruction> body = new ArrayList<>();
        for (int i = 0; i < length; i++) {
          long amount = random.nextInt(12) == 0 ? BOXED : 1 + random.nextInt(2);
          body.add(add(places.get((first + 8 * i) % places.size()), amount));
        }
        Move<TxStore, TxModel> move = move(new TxProgram(body));
        scenario.call(move.name(), move.plain(), move.specification());
      }
    }
    return scenario;
  }

  private static Scenario<?, ?> objects(Concurrency concurrency, SplittableRandom random) {
    TxProgram setUp = TxProgram.of(new Instruction(Verb.ALLOCATE, 1));
    return deal(
        start(
            concurrency,
            List.of(Place.VARIABLE, Place.object(1), Place.object(2), Place.object(3)),
            setUp),
        random,
        () -> {
          Place object = Place.object(1 + random.nextInt(2));
          return switch (random.nextInt(5)) {
            case 0 -> new Instruction(Verb.ALLOCATE, value(random));
            case 1 -> new Instruction(Verb.FREE, object, 0);
            case 2 -> access(Place.VARIABLE, random);
            default -> access(object, random);
          };
        });
  }

  /** The tree is one full leaf. */
  private static Scenario<?, ?> splitting(Concurrency concurrency, SplittableRandom random) {
    List<Instruction> setUp = new ArrayList<>();
    for (int key = 1; key <= LEAF; key++) {
      setUp.add(write(Place.key(key), key));
    }
    return tree(concurrency, setUp, List.of(0, LEAF / 2, LEAF / 2 + 1, LEAF + 1), random);
  }

  /** The tree has two leaves of one key each, so that removals free its nodes. */
  private static Scenario<?, ?> shrinking(Concurrency concurrency, SplittableRandom random) {
    List<Instruction> setUp = new ArrayList<>();
    for (int key = 0; key <= LEAF; key++) {
      setUp.add(write(Place.key(key), 1));
    }
    for (int key = 1; key < LEAF; key++) {
      setUp.add(write(Place.key(key), 0));
    }
    return tree(concurrency, setUp, List.of(0, LEAF), random);
  }

  private static Scenario<?, ?> tree(
      Concurrency concurrency,
      List<Instruction> setUp,
      List<Integer> keys,
      SplittableRandom random) {
    return deal(
        start(
            concurrency,
            IntStream.range(0, KEYS).mapToObj(Place::key).toList(),
            new TxProgram(setUp)),
        random,
        () -> {
          int key = pick(keys, random);
          return switch (random.nextInt(5)) {
            case 0 -> new Instruction(Verb.SCAN, Place.key(key), KEYS - key);
            case 1 -> write(Place.key(key), 0);
            default -> access(Place.key(key), random);
          };
        });
  }

  /** Transactions between steps on a queue and a map, held to the runs without crashes. */
  private static Scenario<?, ?> till(Concurrency concurrency, SplittableRandom random) {
    List<Long> payments = List.of(1 + value(random), 5 + value(random));
    List<Place> places = List.of(Place.element(0), Place.key(0));
    Map<Place, Long> initial = stateAfter(TxProgram.of(), places);
    return Scenario.of(pool -> new Till(new TxStore(pool, concurrency, places, initial)))
        .blocking()
        .setUp(till -> till.inbox.addAll(payments))
        .worker("a")
        .operation("book", TransactionScenarios::book)
        .operation("book", TransactionScenarios::book)
        .worker("b")
        .operation("book", TransactionScenarios::book)
        .observe(
            till ->
                List.of(
                    List.copyOf(till.inbox),
                    String.valueOf(till.store.run(readAll(places))),
                    new TreeMap<>(till.receipts)));
  }

  @Detectable
  @SuppressWarnings("memento") // The programs are values.
  private static @Nullable Object book(Till till, Memento m) {
    Long cents = till.inbox.poll(m.at("take"));
    if (cents == null) {
      return null;
    }
    TxProgram booking = TxProgram.of(add(Place.element(0), cents), add(Place.key(0), cents));
    Object before = till.store.run(booking, m.at("book"));
    till.receipts.put(cents, String.valueOf(before), m.at("file"));
    return till.store.run(TxProgram.of(read(Place.element(0))), m.at("look"));
  }

  private static Scenario<?, ?> deal(
      Scenario<TxStore, TxModel> scenario, SplittableRandom random, Supplier<Instruction> next) {
    return Cast.deal(
        scenario,
        random,
        serial -> {
          List<Instruction> body = new ArrayList<>();
          for (int left = 1 + random.nextInt(3); left > 0; left--) {
            body.add(next.get());
          }
          int dice = random.nextInt(8);
          if (dice < 2) {
            body.add(new Instruction(dice == 0 ? Verb.REFUSE : Verb.RUN_OUT, 0));
          }
          return move(new TxProgram(body));
        });
  }

  private static Instruction access(Place place, SplittableRandom random) {
    return switch (random.nextInt(5)) {
      case 0, 1 -> read(place);
      case 2 -> add(place, 1);
      default -> write(place, value(random));
    };
  }

  private static long value(SplittableRandom random) {
    return random.nextInt(3) + (random.nextBoolean() ? BOXED : 0);
  }

  private static <T> T pick(List<T> choices, SplittableRandom random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static TxProgram readAll(List<Place> places) {
    List<Instruction> reads = new ArrayList<>();
    places.stream().filter(it -> it.kind() != Place.Kind.KEY).forEach(it -> reads.add(read(it)));
    int keys = places.size() - reads.size();
    if (keys > 0) {
      reads.add(new Instruction(Verb.SCAN, Place.key(0), keys));
    }
    return new TxProgram(reads);
  }

  private static Map<Place, Long> stateAfter(TxProgram setUp, List<Place> places) {
    Map<Place, Long> state = new HashMap<>();
    places.stream().filter(it -> it.kind() != Place.Kind.OBJECT).forEach(it -> state.put(it, 0L));
    TxModel model = new TxModel(state);
    model.run(setUp);
    return model.values();
  }
}
