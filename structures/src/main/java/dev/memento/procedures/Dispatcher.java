package dev.memento.procedures;

import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.error.MementoException;
import dev.memento.error.PoolFullException;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes each request from its arrival to its end, as one operation of a worker: its lane.
 *
 * <p><b>Invariants.</b> A request that has had an effect is either the unfinished operation of a
 * lane or has ended. A key has at most one {@link Flight}, which only its owner may run, and which
 * opening rebuilds from the lanes before any call. A key stays in flight until its lane is durably
 * done with it, and does not expire meanwhile. So a key that is neither in flight nor in the {@link
 * KeyTable} is new, or has expired. Nobody is told anything but by the owner of the key's flight,
 * or from a flight that is over.
 *
 * <table>
 *   <caption>A request's steps</caption>
 *   <tr><th>Step<th>Fences<th>A crash after it leaves
 *   <tr><td>1. Put the key in flight, and look it up<td>0
 *       <td>at most an operation without a record, which opening abandons
 *   <tr><td>2. Checkpoint the {@link Docket}<td>1
 *       <td>an unfinished request, which {@code resume} or a call with its key carries on
 *   <tr><td>3. Run the body<td>its own<td>the same
 *   <tr><td>4. Add the key with the result<td>2
 *       <td>the same, but the next owner finds the key and only clears the lane
 *   <tr><td>5. End the operation<td>1<td>the result under its key
 * </table>
 *
 * <p>Abandoning is 4 and 5 without a result. A request without a key skips 1 and 4, and a repeat 2
 * to 4. All five are one operation, and so wait for one sync. A throw leaves what a crash does.
 *
 * <p><b>Progress.</b> Lock-free, but that a call waits for a living owner of its key, and for
 * {@link Admission}. It waits for a place only while it owns no flight, so a nested call never
 * waits for an owner that needs the place it is keeping.
 */
final class Dispatcher {
  /** Why a thread wants to own a flight. Only running its body takes a place. */
  private enum Purpose {
    RUN,
    TIDY
  }

  private static final long SHORTEST_WAIT = 100_000;
  private static final long LONGEST_WAIT = 1_000_000_000;

  final Map<String, Procedure<?, ?>> procedures = new ConcurrentHashMap<>();

  private final Structure structure;
  private final long seed;
  private final Lanes lanes;
  private final KeyTable table;
  private final Admission admission = new Admission();
  private final Map<Key, Flight> flights = new ConcurrentHashMap<>();

  Dispatcher(Pool pool, Structure structure, Retention retention) {
    this.structure = structure;
    seed = structure.step(step -> Root.field(step, structure.root(), Root.SEED));
    lanes = new Lanes(pool, structure);
    table = new KeyTable(structure.root(), retention, lanes::uptime, flights::containsKey);
    try {
      lanes.open();
      lanes.all().forEach(this::recover);
    } catch (RuntimeException | Error failure) {
      lanes.close();
      throw failure;
    }
  }

  /**
   * Returns how a request ended, or else an earlier one with its key.
   *
   * @param check throws unless the unfinished request that it is given may be run in this one's
   *     place
   */
  Docket call(Docket request, Consumer<Docket> check) {
    Flight flight = new Flight(request, Key.of(request, seed));
    while (true) {
      Flight earlier;
      boolean admitted = admit(flight);
      try {
        earlier = flight.key == null ? null : flights.putIfAbsent(flight.key, flight);
        if (earlier == null) {
          try {
            attempt(flight);
            return Objects.requireNonNull(flight.outcome);
          } finally {
            flight.letGo();
          }
        }
      } finally {
        admission.leave(admitted);
      }
      takeOver(
          earlier,
          Purpose.RUN,
          () -> {
            check.accept(earlier.request);
            attempt(earlier);
          });
      Docket outcome = earlier.outcome;
      if (outcome != null) {
        return outcome;
      }
    }
  }

  /** Runs a stranded request once more, unless it has ended. */
  void retry(Flight flight) {
    takeOver(flight, Purpose.RUN, () -> attempt(flight));
  }

  /** Gives a stranded request up, unless it has ended. */
  void abandon(Flight flight) {
    takeOver(
        flight,
        Purpose.TIDY,
        () -> {
          Docket outcome = flight.request.abandoned();
          Key key = flight.key;
          if (key != null) {
            addOrMakeRoom(key, outcome);
          }
          flight.givenUp = true;
          clear(flight, outcome);
        });
  }

  /** Returns the stranded requests, oldest first. */
  List<Flight> stranded() {
    structure.step(step -> true); // Throws if the pool is closed.
    List<Flight> stranded =
        lanes
            .all()
            .map(lane -> lane.flight)
            .filter(flight -> flight != null && flight.stranded)
            .sorted(Comparator.comparingLong(flight -> flight.id))
            .toList();
    stranded.stream()
        .filter(flight -> !flight.stored)
        .forEach(it -> takeOver(it, Purpose.TIDY, () -> {}));
    return stranded.stream().filter(flight -> !flight.over).toList();
  }

  private void recover(Lane lane) {
    Docket request = lane.recover();
    if (request == null) {
      lanes.giveBack(lane);
      return;
    }
    Flight flight = new Flight(request, Key.of(request, seed));
    flight.lane = lane;
    flight.id = lane.worker().latestId();
    flight.stored = true;
    flight.stranded = true;
    flight.letGo();
    lane.flight = flight;
    if (flight.key != null) {
      flights.put(flight.key, flight);
    }
  }

  /** Waits to own a flight, and then runs {@code action} if the request is still unfinished. */
  private void takeOver(Flight flight, Purpose purpose, Runnable action) {
    long nanos = SHORTEST_WAIT;
    while (!flight.over && !(flight.isVacant() && tryOwning(flight, purpose, action))) {
      try {
        structure.step(Dispatcher::giveWay);
        flight.awaitOwner(nanos);
      } catch (InterruptedException interrupt) {
        throw interrupted(flight.request + " is running in another thread", interrupt);
      }
      nanos = Math.min(2 * nanos, LONGEST_WAIT);
    }
  }

  /** Does the same, or returns false if another thread has become the owner first. */
  private boolean tryOwning(Flight flight, Purpose purpose, Runnable action) {
    boolean admitted = purpose == Purpose.RUN && admit(flight);
    try {
      if (!flight.tryTake()) {
        return false;
      }
      try {
        if (!flight.over && !settle(flight)) {
          action.run();
        }
        return true;
      } finally {
        flight.letGo();
      }
    } finally {
      admission.leave(admitted);
    }
  }

  private boolean admit(Flight flight) {
    try {
      return admission.enter();
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      String what = flight.stored ? " could go on" : " began";
      throw new MementoException(flight.request + " was interrupted before it" + what, interrupt);
    }
  }

  /**
   * Waits in the pool for an instant, which shows that it is still open and lets a crash test run
   * the owner. A whole wait there would be woken by each commit, for whichever key.
   */
  private static boolean giveWay(Step step) throws InterruptedException {
    step.awaitChange(1); // The first only enlists.
    step.awaitChange(1);
    return true;
  }

  /** Ends a flight that was cut short before step 2 or after step 4; returns whether it did. */
  private boolean settle(Flight flight) {
    Docket outcome =
        flight.givenUp ? flight.request.abandoned() : flight.stored ? find(flight) : null;
    if (flight.stored && outcome == null) {
      return false;
    }
    clear(flight, outcome);
    return true;
  }

  private void attempt(Flight flight) {
    try {
      Lane lane = flight.lane;
      if (lane == null) {
        lane = lanes.takeIdle();
        // A repeat must not depend on a new lane. With an idle one, the look-up is part of the
        // operation, where it waits for no sync of its own.
        Docket earlier = lane == null ? find(flight) : null;
        if (earlier != null) {
          end(flight, earlier);
          return;
        }
        lane = board(flight, lane == null ? lanes.takeNew() : lane);
      }
      end(flight, lane.worker().call(flight.id, m -> operate(flight, m)));
    } catch (Error failure) {
      strand(flight, failure);
      throw failure;
    } catch (Exception failure) {
      strand(flight, failure);
      throw report(flight, failure);
    }
  }

  private Lane board(Flight flight, Lane lane) {
    flight.lane = lane;
    lane.flight = flight;
    flight.id = Math.max(lanes.uptime(), lane.worker().latestId() + 1);
    return lane;
  }

  @SuppressWarnings("memento") // The look-up decides nothing in a replay: that has been stored.
  private Docket operate(Flight flight, Memento m) throws Exception {
    Docket earlier = flight.stored ? null : find(flight);
    if (earlier != null) {
      return earlier;
    }
    Docket request = flight.request;
    Lane.store(request, m);
    flight.stored = true;
    Docket outcome = request.finished(procedureOf(request).run(request.argument(), m.at("body")));
    Key key = flight.key;
    // A recorded step, so that a body which has diverged is stopped before its result is kept.
    return key == null
        ? outcome
        : m.at("result").step(structure, "finish", step -> table.add(step, key, outcome));
  }

  Procedure<?, ?> procedureOf(Docket request) {
    Procedure<?, ?> procedure = procedures.get(request.procedure());
    if (procedure == null) {
      throw new IllegalStateException(
          "\"%s\" is not defined in \"%s\"".formatted(request.procedure(), structure.name()));
    }
    return procedure;
  }

  private @Nullable Docket find(Flight flight) {
    Key key = flight.key;
    return key == null ? null : structure.step(step -> table.find(step, key)).orElse(null);
  }

  private void addOrMakeRoom(Key key, Docket outcome) {
    try {
      structure.step(step -> table.add(step, key, outcome));
    } catch (PoolFullException full) {
      structure.step(table::sweep);
      throw full;
    }
  }

  /** Notes a failure, and tidies up as far as the pool still allows. */
  private void strand(Flight flight, Throwable failure) {
    flight.failure = failure;
    flight.stranded = true;
    try {
      if (!flight.stored) {
        clear(flight, null);
      }
      if (failure instanceof PoolFullException) {
        lanes.noteFullPool();
        structure.step(table::sweep);
      }
    } catch (RuntimeException second) {
      if (second != failure) {
        failure.addSuppressed(second);
      }
    }
  }

  private RuntimeException report(Flight flight, Exception failure) {
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    Lane lane = flight.lane;
    if (flight.stored && lane != null) {
      lane.worker().hasUnfinished(); // Throws instead if the pool is closed or has failed.
      return new RequestFailedException(new Request(this, flight), failure);
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new MementoException(flight.request + " was interrupted before it began", failure);
  }

  private void clear(Flight flight, @Nullable Docket outcome) {
    if (flight.lane != null) {
      flight.lane.clear();
    }
    end(flight, outcome);
  }

  private void end(Flight flight, @Nullable Docket outcome) {
    Lane lane = flight.lane;
    flight.lane = null;
    flight.outcome = outcome;
    if (flight.key != null) {
      flights.remove(flight.key, flight);
    }
    flight.over = true;
    if (lane != null) {
      lanes.giveBack(lane);
    }
  }

  static MementoException interrupted(String what, InterruptedException interrupt) {
    Thread.currentThread().interrupt();
    return new MementoException(what + ", and the wait for that was interrupted", interrupt);
  }
}
