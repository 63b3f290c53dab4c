package dev.memento.testkit.schedule;

import dev.memento.testkit.memory.PendingWord;
import dev.memento.testkit.memory.SimulatedMemory;
import dev.memento.testkit.schedule.Actor.State;
import dev.memento.testkit.schedule.Carriers.Carrier;
import dev.memento.testkit.schedule.Violation.Checker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs simulated threads one at a time, and lets a {@link Strategy} act before each access.
 *
 * <p>Only the thread that has the {@link Baton} runs, so nothing here needs a lock, and a run is a
 * function of its events. The caller's own thread is actor 0: it opens and closes the pool, and in
 * between it dispatches the others whenever one of them ends or blocks.
 */
public final class Scheduler {
  /** The accesses that one life of a process may make before it counts as never finishing. */
  private static final int BUDGET = 1_000_000;

  private static final long FOR_EVER = TimeUnit.DAYS.toNanos(1);

  private final SimulatedMemory memory;
  private final Carriers carriers;
  private final boolean lockFree;
  private final Consumer<Event> listener;
  private final List<Actor> actors = new ArrayList<>();
  private final Actor main = new Actor(0);
  private final Baton baton = new Baton(main);
  private final Stop stop = new Stop();

  private Strategy strategy;
  private Actor running = main;
  private boolean processDead;
  private boolean diskFull;
  private boolean diskErrorDue;

  /** Whether the disk has made a thread of this process give up. */
  private boolean troubled;

  private int accesses;
  private @Nullable Violation violation;

  /**
   * Creates a scheduler for {@code threads} threads, which tells {@code listener} each event.
   *
   * @param lockFree whether the others must finish when one stops; if not, none is ever stopped
   */
  public Scheduler(
      SimulatedMemory memory,
      Carriers carriers,
      int threads,
      boolean lockFree,
      Strategy strategy,
      Consumer<Event> listener) {
    this.memory = memory;
    this.carriers = carriers;
    this.lockFree = lockFree;
    this.strategy = strategy;
    this.listener = listener;
    actors.add(main);
    for (int number = 1; number <= threads; number++) {
      actors.add(new Actor(number));
    }
  }

  /** Runs one life of the process as actor 0; returns false if it did not reach its end. */
  public boolean runProcess(Runnable program) {
    processDead = false;
    diskFull = false;
    diskErrorDue = false;
    troubled = false;
    accesses = 0;
    guarded(program);
    return !processDead && !troubled;
  }

  /**
   * Runs {@code programs} as actors 1 and up to their ends; returns false if one was lost. For
   * actor 0.
   */
  public boolean runThreads(List<Runnable> programs) {
    for (int i = 0; i < programs.size(); i++) {
      actors.get(i + 1).program = programs.get(i);
      actors.get(i + 1).state = State.RUNNABLE;
    }
    Actor previous = main;
    for (Actor next = nextAfter(previous); next != null; next = nextAfter(previous)) {
      stop.dispatched = true;
      previous = lend(next);
    }
    boolean complete = !any(State.LOST) && !troubled;
    if (!processDead && !complete && any(State.PARKED) && !lockFree) {
      killProcess(); // They may be waiting for what the lost thread had still to do.
    } else if (!processDead && any(State.PARKED)) {
      note(Checker.PROGRESS, "threads wait for ever, and none is left to wake them", null);
    } else if (!processDead && any(State.STALLED)) {
      killProcess();
    }
    for (Actor actor : actors) {
      if (actor.carrier != null) {
        lend(actor); // To unwind.
      }
    }
    checkAlive();
    return complete;
  }

  /** Lets nothing more befall any thread. */
  public void calmDown() {
    strategy = Plan.QUIET;
  }

  /** Stops the running thread before an access, for whatever the strategy has in store. */
  public void before(Access access) {
    spend(1);
    Actor me = running;
    if (me == main && !access.isWrite() && !access.isFence()) {
      return;
    }
    while (befall(me, access)) {
      checkAlive();
    }
  }

  /** The same before an {@link Access#LOCK}. It never throws, and does not stop the dying. */
  public void beforeLock() {
    Actor me = running;
    boolean stops = me != main;
    while (stops && !processDead && !me.crashed) {
      stops = befall(me, Access.LOCK);
    }
  }

  /** Returns whether the disk access that the running thread was just stopped at is to fail. */
  public boolean takeDiskError() {
    boolean due = diskErrorDue;
    diskErrorDue = false;
    return due;
  }

  /** Returns whether the disk has no space left. */
  public boolean isDiskFull() {
    return diskFull;
  }

  /** Lets the next thread in order run. Not for actor 0. */
  public void giveWay() {
    pass(running, main);
    checkAlive();
  }

  /** Throws if the calling thread or its process has died. */
  public void checkAlive() {
    if (processDead || running.crashed) {
      throw new Crash();
    }
  }

  /** Blocks the running thread until it is unparked, or times out with nothing else to run. */
  public void park(long nanos) {
    spend(nanos < FOR_EVER ? BUDGET / 1000 : 1);
    Actor me = running;
    if (me == main) {
      throw fail(Checker.PROGRESS, "only a scenario's workers and threads may block");
    }
    if (!me.permit) {
      me.state = State.PARKED;
      me.patience = nanos;
      pass(me, main);
      checkAlive();
    }
    me.permit = false;
  }

  /** Ends the current or next park of the actor on {@code thread}. */
  public void unpark(Thread thread) {
    for (Actor actor : actors) {
      if (actor.carrier != null && actor.carrier.thread == thread) {
        actor.permit = true;
        actor.state = actor.state == State.PARKED ? State.RUNNABLE : actor.state;
      }
    }
  }

  /** Ends the run with a violation; the caller throws the result. */
  public Crash fail(Checker checker, String reason) {
    note(checker, reason, null);
    return new Crash();
  }

  /** Returns the first violation, if there was one. */
  public @Nullable Violation violation() {
    return violation;
  }

  /** Returns the number of the running thread. */
  public int actor() {
    return running.number;
  }

  private void spend(int cost) {
    checkAlive();
    accesses += cost;
    if (accesses > BUDGET) {
      throw fail(Checker.PROGRESS, "a thread is still running after " + BUDGET + " accesses");
    }
  }

  /** Lets the strategy act once; returns false if it does nothing. */
  private boolean befall(Actor me, Access access) {
    stop.access = access;
    Event event = strategy.decide(stop);
    me.turns++;
    stop.switchedTo = false;
    stop.dispatched = false;
    if (event == null || !isPossible(event)) {
      return false;
    }
    listener.accept(event);
    apply(me, event);
    return true;
  }

  private boolean isPossible(Event event) {
    if (stop.access == Access.LOCK && event.kind() != Event.Kind.SWITCH) {
      return false;
    }
    return switch (event.kind()) {
      case SWITCH -> stop.others().contains(event.next());
      case THREAD_CRASH, THREAD_LOSS -> running != main;
      case STALL -> running != main && lockFree;
      case DISK_ERROR, DISK_FULL -> stop.access == Access.DISK;
      case KILL, POWER_CUT -> true;
    };
  }

  private void apply(Actor me, Event event) {
    switch (event.kind()) {
      case SWITCH -> {
        stop.switchedTo = true;
        pass(me, actors.get(event.next()));
      }
      case THREAD_CRASH, THREAD_LOSS -> {
        me.afterCrash = event.kind() == Event.Kind.THREAD_LOSS ? State.LOST : State.RUNNABLE;
        me.crashed = true;
        memory.forgetFlushes(me.number);
      }
      case DISK_ERROR -> diskErrorDue = true;
      case DISK_FULL -> diskFull = true;
      case KILL -> killProcess();
      case POWER_CUT -> {
        killProcess();
        memory.cutPower(event.losses());
      }
      case STALL -> {
        me.state = State.STALLED;
        pass(me, main);
      }
    }
  }

  private void killProcess() {
    processDead = true;
    actors.forEach(actor -> memory.forgetFlushes(actor.number));
  }

  /** Runs other threads, starting with {@code next}, and returns the one that came back. */
  private Actor lend(Actor next) {
    wake(next);
    baton.awaitReturn();
    Actor back = running;
    running = main;
    Carrier carrier = back.carrier;
    if (carrier != null && back.crashed) {
      Baton.awaitEnd(carrier.thread); // The library takes only an ended thread for dead.
      back.crashed = false;
      back.permit = false;
      back.state = back.afterCrash;
      back.carrier = null;
    } else if (carrier != null && back.state == State.FINISHED) {
      carriers.giveBack(carrier);
      back.permit = false;
      back.carrier = null;
    }
    return back;
  }

  private void pass(Actor me, Actor next) {
    if (next == main) {
      baton.giveBack();
    } else {
      wake(next);
    }
    baton.await(me);
  }

  private void wake(Actor next) {
    running = next;
    Carrier carrier = next.carrier;
    if (carrier != null) {
      baton.give(next, carrier.thread);
      return;
    }
    Carrier fresh = carriers.take();
    next.carrier = fresh;
    baton.give(next, null);
    fresh.start(() -> live(next));
  }

  /** One life of a thread; returns whether its Java thread survives it. */
  private boolean live(Actor me) {
    guarded(me.program);
    boolean survives = !me.crashed;
    me.state = State.FINISHED;
    baton.giveBack();
    return survives;
  }

  private void guarded(Runnable program) {
    try {
      program.run();
    } catch (Baton.Hang hang) {
      throw hang;
    } catch (RuntimeException | Error thrown) {
      if (DiskTrouble.caused(thrown)) {
        troubled = true;
      } else if (!processDead && !running.crashed) {
        note(Checker.DETECTABILITY, "a thread threw " + thrown, thrown);
      }
    }
  }

  private void note(Checker checker, String reason, @Nullable Throwable cause) {
    if (violation == null) {
      violation = new Violation(checker, reason, cause);
    }
    processDead = true;
  }

  private @Nullable Actor nextAfter(Actor previous) {
    Actor impatient = null;
    for (int i = 1; i <= actors.size() && !processDead; i++) {
      Actor actor = actors.get((previous.number + i) % actors.size());
      if (actor.state == State.RUNNABLE) {
        return actor;
      } else if (impatient == null && actor.state == State.PARKED && actor.patience < FOR_EVER) {
        impatient = actor;
      }
    }
    if (impatient != null) {
      Baton.sleep(impatient.patience);
      impatient.state = State.RUNNABLE;
    }
    return impatient;
  }

  private boolean any(State state) {
    return actors.stream().anyMatch(actor -> actor.state == state);
  }

  /** The point at which the running thread is stopped. */
  private final class Stop implements Point {
    Access access = Access.STEP;
    boolean switchedTo;
    boolean dispatched;

    @Override
    public int actor() {
      return running.number;
    }

    @Override
    public int turn() {
      return running.turns;
    }

    @Override
    public Access access() {
      return access;
    }

    @Override
    public List<Integer> others() {
      List<Integer> others = new ArrayList<>();
      for (Actor actor : actors) {
        if (running != main && actor != running && actor.state == State.RUNNABLE) {
          others.add(actor.number);
        }
      }
      return others;
    }

    @Override
    public List<PendingWord> pending() {
      return memory.pending();
    }

    @Override
    public boolean justSwitchedTo() {
      return switchedTo;
    }

    @Override
    public boolean justDispatched() {
      return dispatched;
    }
  }
}
