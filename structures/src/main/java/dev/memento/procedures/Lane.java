package dev.memento.procedures;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Worker;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A worker that carries one request at a time, for the thread that owns that. The first record of
 * each of its operations is the request's {@link Docket}.
 */
final class Lane {
  /** Ends a replay that was only for reading that record, and leaves its operation unfinished. */
  private static final class Peek extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient @Nullable Docket found;

    Peek(@Nullable Docket found) {
      super(null, null, false, false);
      this.found = found;
    }
  }

  static final String REQUEST = "request";

  /** The request that it carries. */
  volatile @Nullable Flight flight;

  private final Supplier<Worker> opener;
  private @Nullable Worker worker;

  Lane(Supplier<Worker> opener) {
    this.opener = opener;
  }

  /** Takes an operation's first step. */
  @Detectable
  static void store(Docket request, Memento m) {
    m.at(REQUEST).checkpoint(Docket.CODEC, () -> request);
  }

  /** Returns the worker. It is opened here, so that a lane outlives a failure to do that. */
  Worker worker() {
    if (worker == null) {
      worker = opener.get();
    }
    return worker;
  }

  boolean hasWorker() {
    return worker != null;
  }

  /** Returns the unfinished request, or null. An operation that has stored none is ended. */
  @Nullable Docket recover() {
    try {
      if (worker().hasUnfinished()) {
        worker().run(worker().latestId(), Lane::peek);
      }
      return null;
    } catch (Peek peek) {
      if (peek.found == null) {
        clear();
      }
      return peek.found;
    }
  }

  /** Ends the unfinished operation, if there is one. */
  void clear() {
    if (worker != null) {
      worker.abandon();
    }
  }

  void close() {
    if (worker != null) {
      worker.close();
    }
  }

  @Detectable
  private static void peek(Memento m) {
    throw new Peek(m.at(REQUEST).checkpoint(Docket.CODEC, Lane::findNothing));
  }

  private static Docket findNothing() {
    throw new Peek(null);
  }
}
