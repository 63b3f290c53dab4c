package dev.memento.stress.scenarios;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.PersistentSortedSet;
import dev.memento.collections.PersistentStack;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import dev.memento.stress.scenarios.Cast.Move;
import dev.memento.testkit.Scenario;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Scenarios for {@link PersistentStack}, alone and with other collections. */
final class StackScenarios {
  /** A stack has no iterator, so its end state is read from its blocks. */
  private record Pile(PersistentStack<Long> stack, Pool pool) {
    Pile(Pool pool) {
      this(PersistentStack.open(pool, "stack", Codec.LONG), pool);
    }

    List<Long> topDown() {
      Kind kind = Objects.requireNonNull(pool.collections().get("stack"));
      Structure blocks = pool.structure("stack", kind, step -> Word.NULL);
      return blocks.step(
          step -> {
            List<Long> elements = new ArrayList<>();
            for (long at = step.read(blocks.root(), 0);
                Word.isReference(at);
                at = step.read(at, 0)) {
              elements.add(Codec.LONG.decode(step.payload(at)));
            }
            return elements;
          });
    }
  }

  private record Sieve(Pile input, PersistentSortedSet<Long> odd, PersistentQueue<Long> pairs) {
    Sieve(Pool pool) {
      this(
          new Pile(pool),
          PersistentSortedSet.open(pool, "odd", Codec.LONG),
          PersistentQueue.open(pool, "pairs", Codec.LONG));
    }
  }

  private StackScenarios() {}

  static Scenario<?, ?> random(SplittableRandom random) {
    List<Long> topDown = LongStream.range(-random.nextInt(4), 0).boxed().toList();
    Scenario<Pile, Deque<Long>> scenario =
        Scenario.<Pile, Deque<Long>>of(Pile::new, () -> new ArrayDeque<>(topDown))
            .setUp(
                pile ->
                    new ArrayDeque<>(topDown)
                        .descendingIterator()
                        .forEachRemaining(pile.stack::push))
            .observe(Pile::topDown, List::copyOf);
    return Cast.deal(scenario, random, serial -> move(random.nextInt(10), serial));
  }

  /** Workers pair up equal numbers from a stack, by way of a set, and queue each pair. */
  static Scenario<?, ?> pairing(SplittableRandom random) {
    List<Long> numbers = random.longs(2 + random.nextInt(3), 0, 2).boxed().toList();
    return Scenario.of(Sieve::new)
        .setUp(sieve -> numbers.forEach(sieve.input.stack::push))
        .worker("a")
        .operation("pair", StackScenarios::pair)
        .operation("pair", StackScenarios::pair)
        .worker("b")
        .operation("pair", StackScenarios::pair)
        .observe(it -> List.of(it.input.topDown(), List.copyOf(it.odd), List.copyOf(it.pairs)));
  }

  @Detectable
  private static String pair(Sieve sieve, Memento m) {
    Long number = sieve.input.stack.pop(m.at("take"));
    if (number == null) {
      return "none";
    }
    if (sieve.odd.remove(number, m.at("match"))) {
      sieve.pairs.offer(number, m.at("report"));
      return "paired " + number;
    }
    if (sieve.odd.add(number, m.at("keep"))) {
      return "kept " + number;
    }
    sieve.input.stack.push(number, m.at("put back"));
    return "put back " + number;
  }

  private static Move<Pile, Deque<Long>> move(int dice, long serial) {
    return switch (dice) {
      case 0 -> new Move<>("peek", (p, m) -> p.stack.peek(m), p -> p.stack.peek(), Deque::peek);
      case 1 -> new Move<>("size", (p, m) -> p.stack.size(m), p -> p.stack.size(), Deque::size);
      case 2, 3, 4, 5 ->
          new Move<>("pop", (p, m) -> p.stack.pop(m), p -> p.stack.pop(), Deque::poll);
      default ->
          new Move<>(
              "push " + serial,
              (p, m) -> {
                p.stack.push(serial, m);
                return true;
              },
              p -> {
                p.stack.push(serial);
                return true;
              },
              model -> model.offerFirst(serial));
    };
  }
}
