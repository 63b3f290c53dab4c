package dev.memento.testkit.history;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Records calls, syncs and crashes in the order in which they happen, for {@link Checkers}.
 *
 * <p>Not thread-safe. A thread's name is only a label: calls are ordered by time alone, so a call
 * that never responded may take effect after its thread's later calls.
 *
 * @param <M> the type of the sequential model, such as {@code ArrayDeque<Long>}
 */
public final class History<M> {
  /** A sync that has begun. */
  public static final class Sync {
    private final Event.SyncInvocation<?> invocation;
    private final int position;
    private final int transactionTime;

    private Sync(Event.SyncInvocation<?> invocation, int position, int transactionTime) {
      this.invocation = invocation;
      this.position = position;
      this.transactionTime = transactionTime;
    }
  }

  private final List<Event<M>> events = new ArrayList<>();
  private final List<Entry<M>> entries = new ArrayList<>();
  private final TransactionHistory transactions = new TransactionHistory();

  /** The syncs of this era that have not returned. */
  private final List<Sync> openSyncs = new ArrayList<>();

  /** Creates an empty history. */
  public History() {}

  /**
   * Records that a call begins.
   *
   * @param specification makes the same call on the model and returns its result. It runs many
   *     times and must be deterministic. If it throws, the call cannot take effect in that state.
   */
  public Entry<M> invoke(String thread, String name, Function<M, @Nullable Object> specification) {
    Entry<M> entry = new Entry<>(entries.size(), thread, name, specification);
    entries.add(entry);
    events.add(new Event.Invocation<>(entry));
    return entry;
  }

  /** Records that a call begins again, so that it may take effect even if a crash took it back. */
  public void resume(Entry<M> entry) {
    events.add(new Event.Invocation<>(entry));
  }

  /**
   * Records that a call returned, or that a replay of it did. The result is compared by {@link
   * java.util.Objects#deepEquals} and must not change afterwards.
   */
  public void respond(Entry<M> entry, @Nullable Object result) {
    if (entry.index() >= entries.size() || !entries.get(entry.index()).equals(entry)) {
      throw new IllegalArgumentException("entry belongs to another history: " + entry);
    }
    events.add(new Event.Response<>(entry, result));
  }

  /** Records a crash of the whole system, which ends an era. */
  public void crash() {
    openSyncs.clear();
    transactions.crash();
    events.add(new Event.Crash<>());
  }

  /** Records that a sync begins. It promises nothing until it is passed to {@link #synced}. */
  public Sync invokeSync(String thread) {
    Event.SyncInvocation<M> invocation = new Event.SyncInvocation<>(thread);
    Sync sync = new Sync(invocation, events.size(), transactions.now());
    openSyncs.add(sync);
    events.add(invocation);
    return sync;
  }

  /** Records that a sync of this era returned. */
  public void synced(Sync sync) {
    String thread = sync.invocation.thread();
    if (!openSyncs.remove(sync)) {
      throw new IllegalArgumentException("the sync of " + thread + " is not in progress");
    }
    events.add(new Event.SyncResponse<>(thread, sync.position));
    transactions.secureBefore(sync.transactionTime);
  }

  /** Returns the history of the transactions inside the calls, with the same crashes and syncs. */
  public TransactionHistory transactions() {
    return transactions;
  }

  List<Event<M>> events() {
    return events;
  }

  /** Returns the events, one a line. */
  @Override
  public String toString() {
    return events.stream().map(Event::toString).collect(joining("\n"));
  }
}
