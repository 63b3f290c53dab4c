package dev.memento.cli;

import static org.assertj.core.api.Assertions.assertThat;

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
import dev.memento.collections.SmallMaps;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Two workers that pass numbers through every structure, so that a lost or doubled step shows. */
@SuppressWarnings("memento")
final class Mill {
  static final List<String> WORKERS = List.of("left", "right");

  final List<PersistentQueue<String>> queues;
  final PersistentStack<Long> stack;
  final PersistentSortedSet<Long> set;
  final PersistentMap<Long, Long> map;
  final PersistentLong total;

  private final Pool pool;
  private final int operations;
  private final PersistentQueue<Long> holes;
  private final PersistentReference<String> latest;
  private final Pile pile;

  Mill(Pool pool, int operations) {
    this.pool = pool;
    this.operations = operations;
    queues =
        Stream.of(QueueAlgorithm.values())
            .map(it -> PersistentQueue.open(pool, it.name(), Codec.STRING, it))
            .toList();
    holes = PersistentQueue.open(pool, "holes", Codec.LONG);
    stack = PersistentStack.open(pool, "stack", Codec.LONG);
    set = PersistentSortedSet.open(pool, "set", Codec.LONG);
    map = SmallMaps.open(pool, "map");
    total = PersistentLong.open(pool, "total");
    latest = PersistentReference.open(pool, "latest", Codec.STRING);
    pile = new Pile(pool, "pile");
  }

  /** Replays or resumes a worker's latest operation and runs the rest; reports each result. */
  void work(String name, BiConsumer<String, String> results) {
    try (Worker worker = pool.worker(name)) {
      for (long id = Math.max(0, worker.latestId()); id < operations; id++) {
        long number = 2 * id + WORKERS.indexOf(name);
        results.accept(name + id, worker.call(id, m -> pass(number, m)));
        holes.addAll(List.of(2 * number, 2 * number + 1));
        holes.remove(2 * number + 1);
        holes.poll();
        if (id % 4 == 0) {
          PersistentStack.open(pool, name + " scratch", Codec.LONG).push(id);
          pool.drop(name + " scratch");
        }
      }
    }
  }

  void assertEachStepWasTakenOnce() {
    long numbers = 2L * operations;
    long sum = numbers * (numbers - 1) / 2;
    long queued = queues.stream().flatMap(PersistentQueue::stream).mapToLong(Mill::parse).sum();
    long stacked = 0;
    for (Long top = stack.pop(); top != null; top = stack.pop()) {
      stacked += top;
    }
    assertThat(total.get() - numbers * Long.MAX_VALUE + queued + stacked).isEqualTo(4 * sum);
    assertThat(List.of(pile.sum(), pile.count())).containsExactly(sum, numbers);
    assertThat(set).containsExactlyElementsOf(Sample.range(numbers - 6, numbers));
    assertThat(map.size()).isEqualTo(numbers);
    assertThat(map.values()).containsOnly(3L);
  }

  private String pass(long number, Memento m) {
    List<Object> seen = new ArrayList<>();
    String text =
        m.at("text").checkpoint(Codec.STRING, () -> number + " ".repeat(number % 3 == 0 ? 600 : 1));
    PersistentQueue<String> queue = queues.get((int) (number / 2 % queues.size()));
    m.at("offers").repeat(2, (i, each) -> queue.offer(text, each));
    m.at("pushes").repeat(2, (i, each) -> stack.push(number, each));
    long polled = parse(queue.poll(m.at("poll")));
    long popped = stack.pop(m.at("pop"));
    seen.add(total.addAndGet(polled + popped + Long.MAX_VALUE, m.at("total")));
    seen.add(set.add(number, m.at("add")) && set.remove(number - 6, m.at("remove")));
    m.at("merges").repeat(3, (i, each) -> map.merge(number, 1L, Long::sum, each));
    seen.add(map.put(-1 - number, number, m.at("put")));
    seen.add(map.remove(-1 - number, m.at("unput")));
    seen.add(latest.get(m.at("get")));
    latest.set(text, m.at("set"));
    pile.add(number, m.at("pile"));
    return polled + " " + popped + " " + seen;
  }

  private static long parse(String text) {
    return Long.parseLong(text.strip());
  }
}
