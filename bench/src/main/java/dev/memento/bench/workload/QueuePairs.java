package dev.memento.bench.workload;

import dev.memento.bench.side.LongQueue;
import dev.memento.bench.side.QueueSide;
import dev.memento.collections.QueueAlgorithm;
import java.nio.file.Path;
import java.util.Collection;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.ThreadParams;

/** Each thread offers to one queue and then polls it, so no poll may find it empty. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public class QueuePairs extends SharedStore {
  private static final String DEFAULT = "default";

  @Param public QueueSide side;

  @Param(DEFAULT)
  public String algorithm;

  private LongQueue queue;

  /** A client, whose sum is what it offered less what it polled. */
  @State(Scope.Thread)
  public static class Trader extends Client {
    @Setup
    public void setUp(QueuePairs shared, ThreadParams params) {
      join(shared, params);
    }
  }

  @Override
  void open(Path folder, int threads) throws Exception {
    queue =
        side.open(
            folder, threads, algorithm.equals(DEFAULT) ? null : QueueAlgorithm.valueOf(algorithm));
  }

  @Benchmark
  public void offerAndPoll(Trader own) throws Exception {
    long offered = own.next++;
    queue.offer(own.thread, offered);
    Long polled = queue.poll(own.thread);
    if (polled == null) {
      throw new IllegalStateException("the queue is empty after an offer");
    }
    own.sum += offered - polled;
  }

  @Override
  void checkAndClose(Collection<Client> all) throws Exception {
    if (all.stream().mapToLong(each -> each.sum).sum() != 0 || queue.poll(0) != null) {
      throw new IllegalStateException("the values polled are not those offered");
    }
    queue.close();
  }
}
