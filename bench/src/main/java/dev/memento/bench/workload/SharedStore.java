package dev.memento.bench.workload;

import dev.memento.bench.side.Scratch;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** A workload whose threads share one store, which is new at the start of a fork. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up.
public abstract class SharedStore {
  @Param("bench/target/data")
  public String dir;

  private final Queue<Client> clients = new ConcurrentLinkedQueue<>();
  private Scratch scratch;

  /** One thread, with a range of numbers of its own. */
  public abstract static class Client {
    int thread;
    long first;
    long next;

    /** What the workload adds up, to check at the end. */
    long sum;

    final void join(SharedStore store, ThreadParams params) {
      thread = params.getThreadIndex();
      first = (long) thread << 40;
      next = first;
      store.clients.add(this);
    }
  }

  @Setup
  public final void setUp(BenchmarkParams params) throws Exception {
    scratch = new Scratch(Path.of(dir));
    open(scratch.path(), params.getThreads());
  }

  @TearDown
  public final void tearDown() throws Exception {
    if (clients.isEmpty()) {
      throw new IllegalStateException("no thread joined this state");
    }
    checkAndClose(clients);
    scratch.close();
  }

  abstract void open(Path folder, int threads) throws Exception;

  /** Throws unless the store agrees with what the clients did. */
  abstract void checkAndClose(Collection<Client> all) throws Exception;
}
