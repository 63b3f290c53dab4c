package dev.memento.testkit.simulation;

import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.testkit.history.Entry;
import dev.memento.testkit.history.History;
import dev.memento.testkit.schedule.Scheduler;
import dev.memento.testkit.schedule.Violation.Checker;
import dev.memento.testkit.simulation.Script.Call;
import dev.memento.testkit.simulation.Script.Role;
import dev.memento.testkit.simulation.Script.Style;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Plays one role through all the crashes of a run, as a program would: from the top, knowing only
 * what the pool tells it. What this object remembers beyond that is for checking.
 *
 * <p>In a buffered pool it syncs after some calls. A crash may take back those since, and a worker
 * then runs them again.
 */
final class Player<S, M> {
  private final Role<S, M> role;
  private final boolean buffered;
  private final History<M> history;
  private final Scheduler scheduler;
  private final Trace trace;

  /** The calls begun so far; a call's index is its operation's id. */
  private final List<Entry<M>> begun = new ArrayList<>();

  /** The first result of each call, which is null for one that never returned. */
  final List<@Nullable Object> results = new ArrayList<>();

  /** The latest call that returned or was abandoned. */
  private int settled = -1;

  /** The latest such call that is durable, and so must never be unfinished again. */
  private int safe = -1;

  /** The calls that this player has set out to abandon. */
  private final BitSet givenUp = new BitSet();

  Player(Role<S, M> role, boolean buffered, History<M> history, Scheduler scheduler, Trace trace) {
    this.role = role;
    this.buffered = buffered;
    this.history = history;
    this.scheduler = scheduler;
    this.trace = trace;
  }

  void play(Pool pool, S subject) {
    if (role.style() == Style.PLAIN) {
      for (int id = begun.size(); id < role.calls().size(); id++) {
        begin(id);
        end(pool, id, act(id, subject, null));
      }
      return;
    }
    Worker worker = pool.worker(role.name()); // Not closed by a finally: the dead close nothing.
    for (int id = resumeAt(worker); id < role.calls().size(); id++) {
      int current = id;
      begin(id);
      end(
          pool,
          id,
          worker.call(id, m -> Optional.ofNullable(act(current, subject, m))).orElse(null));
    }
    worker.close();
  }

  /** Runs an empty operation, after which none of the worker's records pins a block. */
  void letGo(Pool pool) {
    if (role.style() != Style.PLAIN) {
      try (Worker worker = pool.worker(role.name())) {
        worker.run(worker.nextId(), m -> {});
      }
    }
  }

  private int resumeAt(Worker worker) {
    int latest = (int) worker.latestId();
    int over = worker.hasUnfinished() ? latest - 1 : latest;
    if (over < safe) {
      throw scheduler.fail(
          Checker.DETECTABILITY, describe(safe) + " was over, but the pool has forgotten that");
    }
    settled = Math.min(settled, over);
    safe = buffered ? safe : over; // What the pool has said is over must stay so.
    givenUp.clear(latest + 1, Integer.MAX_VALUE);
    if (role.style() == Style.ABANDONING && worker.hasUnfinished()) {
      trace.say(scheduler.actor(), () -> "abandons " + role.calls().get(latest).name());
      givenUp.set(latest);
      worker.abandon();
      settle(latest);
    }
    return latest < 0 || givenUp.get(latest) ? latest + 1 : latest;
  }

  private void settle(int id) {
    settled = id;
    safe = buffered ? safe : id;
  }

  private void begin(int id) {
    Call<S, M> call = role.calls().get(id);
    boolean again = id < begun.size();
    trace.say(scheduler.actor(), () -> (again ? "runs again: " : "begins ") + call.name());
    if (again) {
      history.resume(begun.get(id));
    } else {
      begun.add(history.invoke(role.name(), call.name(), call.specification()));
      results.add(null);
    }
  }

  private void end(Pool pool, int id, @Nullable Object result) {
    scheduler.checkAlive();
    trace.say(scheduler.actor(), () -> "returns " + Outcome.show(result));
    history.respond(begun.get(id), result);
    if (!buffered) {
      history.transactions().secure(role.name());
    }
    if (id > settled) {
      settle(id);
      results.set(id, result);
    } else if (!Objects.deepEquals(result, results.get(id))) {
      throw scheduler.fail(
          Checker.DETECTABILITY,
          "%s returned %s, but its replay returned %s"
              .formatted(describe(id), Outcome.show(results.get(id)), Outcome.show(result)));
    }
    if (buffered && Math.floorMod(role.name().hashCode() + id, 3) == 0) {
      sync(pool, history, role.name());
      trace.say(scheduler.actor(), () -> "has synced");
      safe = settled;
    }
  }

  static void sync(Pool pool, History<?> history, String thread) {
    History.Sync sync = history.invokeSync(thread);
    pool.sync();
    history.synced(sync);
  }

  private @Nullable Object act(int id, S subject, @Nullable Memento memento) {
    return perform(role.calls().get(id), subject, memento);
  }

  static <S, M> @Nullable Object perform(Call<S, M> call, S subject, @Nullable Memento memento) {
    try {
      return call.action().run(subject, memento);
    } catch (RuntimeException unchecked) {
      throw unchecked;
    } catch (Exception checked) {
      throw new IllegalStateException(call.name() + " threw " + checked, checked);
    }
  }

  private String describe(int id) {
    return role.name() + "'s " + role.calls().get(id).name();
  }
}
