package dev.memento.stress.scenarios;

import static dev.memento.stress.scenarios.TxProgram.read;
import static dev.memento.stress.scenarios.TxProgram.write;

import dev.memento.stress.scenarios.Cast.Move;
import dev.memento.stress.scenarios.TxProgram.Instruction;
import dev.memento.stress.scenarios.TxProgram.Verb;
import dev.memento.testkit.Scenario;
import dev.memento.transactions.Concurrency;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Two transactions on three locations with three values: the largest of each that "Intel PMDK
 * Transactions: Specification, Validation and Concurrency" checks, in its Figure 10. Its bodies
 * have any length, and these have two accesses.
 */
public final class TxPair {
  private static final int LOCATIONS = 3;
  private static final int VALUES = 3;

  private final List<Place> places;
  private final List<Instruction> accesses;

  private TxPair(List<Place> places, List<Instruction> accesses) {
    this.places = places;
    this.accesses = accesses;
  }

  /**
   * Returns all pairs that read and write an array of zeros, and then all that allocate an object
   * and use or free it. Of those that differ only in their order, or in the names of locations or
   * of values other than 0, it has one.
   */
  public static List<TxPair> all() {
    List<Place> elements = IntStream.range(0, LOCATIONS).mapToObj(Place::element).toList();
    List<Instruction> onElements = new ArrayList<>();
    for (Place place : elements) {
      onElements.add(read(place));
      IntStream.range(0, VALUES).forEach(value -> onElements.add(write(place, value)));
    }
    List<Place> objects = IntStream.rangeClosed(1, LOCATIONS).mapToObj(Place::object).toList();
    Place first = objects.get(0);
    Instruction allocate = new Instruction(Verb.ALLOCATE, 0);
    List<Instruction> onObjects =
        List.of(allocate, read(first), write(first, 1), new Instruction(Verb.FREE, first, 0));
    List<TxPair> pairs = over(elements, onElements);
    for (TxPair pair : over(objects, onObjects)) {
      long allocations = pair.accesses.stream().filter(allocate::equals).count();
      if (allocations > 0 && allocations <= LOCATIONS) {
        pairs.add(pair);
      }
    }
    return pairs;
  }

  /** Returns two threads that each run one of the pair, as a step or not. */
  public Scenario<?, ?> scenario(Concurrency concurrency, boolean asSteps) {
    Scenario<TxStore, TxModel> scenario =
        TransactionScenarios.start(concurrency, places, TxProgram.of());
    for (int at = 0; at < accesses.size(); at += 2) {
      String name = at == 0 ? "a" : "b";
      Move<TxStore, TxModel> move =
          TransactionScenarios.move(new TxProgram(accesses.subList(at, at + 2)));
      if (asSteps) {
        scenario.worker(name).operation(move.name(), move.step(), move.specification());
      } else {
        scenario.thread(name).call(move.name(), move.plain(), move.specification());
      }
    }
    return scenario;
  }

  @Override
  public String toString() {
    return accesses.subList(0, 2) + " beside " + accesses.subList(2, 4);
  }

  private static List<TxPair> over(List<Place> places, List<Instruction> alphabet) {
    List<List<Instruction>> bodies =
        alphabet.stream().flatMap(a -> alphabet.stream().map(b -> List.of(a, b))).toList();
    Map<List<Instruction>, TxPair> found = new LinkedHashMap<>();
    for (List<Instruction> one : bodies) {
      for (List<Instruction> other : bodies) {
        if (!found.containsKey(renamed(other, one))) {
          found.computeIfAbsent(renamed(one, other), accesses -> new TxPair(places, accesses));
        }
      }
    }
    return new ArrayList<>(found.values());
  }

  /**
   * Numbers elements and values in the order of their appearance. The first value other than 0 is
   * one that takes a block, so that most pairs allocate.
   */
  private static List<Instruction> renamed(List<Instruction> one, List<Instruction> other) {
    Map<Place, Place> places = new HashMap<>();
    Map<Long, Long> values = new HashMap<>(Map.of(0L, 0L));
    List<Instruction> accesses = new ArrayList<>(one);
    accesses.addAll(other);
    accesses.replaceAll(
        it -> {
          boolean isElement = it.place().kind() == Place.Kind.ELEMENT;
          places.putIfAbsent(it.place(), isElement ? Place.element(places.size()) : it.place());
          values.putIfAbsent(it.value(), values.size() == 1 ? TxProgram.BOXED : 1);
          return new Instruction(
              it.verb(),
              places.getOrDefault(it.place(), it.place()),
              values.getOrDefault(it.value(), 0L));
        });
    return accesses;
  }
}
