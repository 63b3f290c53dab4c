package dev.memento.testkit.simulation;

import static java.util.stream.Collectors.toMap;

import dev.memento.Pool;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.log.LogMedium;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import dev.memento.testkit.history.Attempt;
import dev.memento.testkit.history.Checkers;
import dev.memento.testkit.history.Entry;
import dev.memento.testkit.history.History;
import dev.memento.testkit.history.Opacity;
import dev.memento.testkit.memory.PendingWord;
import dev.memento.testkit.memory.SimulatedMemory;
import dev.memento.testkit.schedule.Access;
import dev.memento.testkit.schedule.Carriers;
import dev.memento.testkit.schedule.Event;
import dev.memento.testkit.schedule.Plan;
import dev.memento.testkit.schedule.Scheduler;
import dev.memento.testkit.schedule.Strategy;
import dev.memento.testkit.schedule.Violation;
import dev.memento.testkit.schedule.Violation.Checker;
import dev.memento.testkit.simulation.Script.Call;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a script. The process opens the pool, plays all roles, observes the end state and
 * closes the pool, and starts over whenever it dies. Then the power goes, and with no more faults
 * it reopens the pool to replay each worker's last operation, observe again and audit the heap.
 */
public final class Simulation<S, M> {
  private static final long MAX_SIZE = 64 << 20;
  private static final int ROUNDS_OF_CHORES = 3;

  private final Script<S, M> script;
  private final Storage storage;
  private final SimulatedMemory memory;
  private final MappingSpace mappings;
  private final Plan plan;
  private final Scheduler scheduler;
  private final FaultyClock clock;
  private final Trace trace;
  private final List<String> names = new ArrayList<>(List.of("(main)"));
  private final History<M> history = new History<>();
  private final List<Player<S, M>> players = new ArrayList<>();
  private final Set<Long> cachedPages = new HashSet<>();
  private final List<Event> events = new ArrayList<>();
  private final List<@Nullable Object> observations = new ArrayList<>();

  /** Whether all roles were played to their ends in the latest life of the process. */
  private boolean played;

  private int lives;

  /** The locations that transactions start from, if the subject is {@link Transactional}. */
  private Map<?, Long> initial = Map.of();

  /** The log of the latest life, if the pool is on a disk. */
  private @Nullable LogMedium log;

  /**
   * Prepares a run that changes {@code memory}.
   *
   * @param plan gives the heap's and the clock's behaviour; the events come from {@code strategy}
   */
  public Simulation(
      Script<S, M> script,
      Storage storage,
      SimulatedMemory memory,
      Carriers carriers,
      MappingSpace mappings,
      Plan plan,
      Strategy strategy,
      boolean traced) {
    this.script = script;
    this.storage = storage;
    this.memory = memory;
    this.mappings = mappings;
    this.plan = plan;
    script.roles().forEach(role -> names.add(role.name()));
    boolean onDisk = storage != Storage.PERSISTENT_MEMORY;
    if (onDisk) {
      names.add("(log)");
    }
    trace = new Trace(traced, names);
    clock = new FaultyClock(plan.machineSeed());
    scheduler =
        new Scheduler(
            memory, carriers, names.size() - 1, script.lockFree(), strategy, this::befell);
    for (Script.Role<S, M> role : script.roles()) {
      players.add(new Player<>(role, isBuffered(), history, scheduler, trace));
    }
  }

  /** Runs only the script's set-up, if it has one, and leaves the pool closed. */
  public void setUp() {
    Consumer<S> setUp = script.setUp();
    if (setUp != null) {
      scheduler.runProcess(() -> withPool(pool -> setUp.accept(script.open().apply(pool))));
    }
    Violation violation = scheduler.violation();
    if (violation != null) {
      throw new AssertionError("The set-up failed: " + violation.reason(), violation.cause());
    }
  }

  /** Runs the script to its end or its first violation. */
  public Result run() {
    while (scheduler.violation() == null
        && !(scheduler.runProcess(() -> withPool(this::playAll)) && played)) {
      history.crash();
    }
    scheduler.calmDown();
    memory.cutPower(
        memory.pending().stream().collect(toMap(PendingWord::address, it -> Integer.MAX_VALUE)));
    if (scheduler.violation() == null) {
      scheduler.runProcess(() -> withPool(this::epilogue).checkNoLeak());
    }
    Violation violation = scheduler.violation();
    return new Result(
        plan.with(events),
        outcome(),
        violation != null ? violation : checkHistory(),
        trace.finish());
  }

  private HeapAudit withPool(Consumer<Pool> program) {
    trace.say(0, () -> "opens the pool");
    HeapAudit audit = new HeapAudit(memory, reason -> scheduler.fail(Checker.HEAP_AUDIT, reason));
    // The smallest file there can be, so that every run also grows it.
    Settings settings = new Settings(0, MAX_SIZE, false, new HeapPolicy(plan.batch(), audit));
    Engine engine = Engine.open(openMedium(settings, audit), settings);
    engine.heap().reportBlocks(audit);
    audit.unreachable();
    audit.watch(true);
    Pool pool = Pools.of(engine);
    program.accept(pool);
    trace.say(0, () -> "closes the pool");
    audit.watch(false);
    History.Sync closing = history.invokeSync("(main)");
    pool.close();
    history.synced(closing);
    return audit;
  }

  private Medium openMedium(Settings settings, HeapAudit audit) {
    boolean withoutLog = lives++ == 0 && storage.startsWithoutLog(plan.machineSeed());
    if (storage == Storage.PERSISTENT_MEMORY || withoutLog) {
      SimulatedPmem pmem = new SimulatedPmem(memory, scheduler, clock, trace);
      return new SimulatedMedium(pmem, pmem, audit, trace);
    }
    mappings.unmapAll();
    SimulatedDisk disk = new SimulatedDisk(memory, cachedPages, mappings, scheduler, clock, trace);
    LogMedium opened =
        Engine.logTo(disk, settings, storage.logPolicy(plan.machineSeed(), MAX_SIZE));
    log = opened;
    return new SimulatedMedium(opened, disk, audit, trace);
  }

  /** Stands for the threads that work ahead on a real log. */
  private void doChores(LogMedium medium) {
    for (int round = 0; round < ROUNDS_OF_CHORES; round++) {
      scheduler.before(Access.STEP);
      if (isBuffered()) {
        medium.backlog().sync();
      }
      medium.expand();
      medium.reproduce();
      scheduler.giveWay();
    }
  }

  private boolean isBuffered() {
    return storage == Storage.BUFFERED_DISK;
  }

  private S open(Pool pool) {
    S subject = script.open().apply(pool);
    if (subject instanceof Transactional transactional) {
      initial = transactional.initial();
      transactional.reportTo(new Watch());
    }
    return subject;
  }

  private void playAll(Pool pool) {
    S subject = open(pool);
    List<Runnable> programs = new ArrayList<>();
    players.forEach(player -> programs.add(() -> player.play(pool, subject)));
    LogMedium medium = log;
    if (medium != null) {
      programs.add(() -> doChores(medium));
    }
    played = scheduler.runThreads(programs);
    if (played) {
      if (isBuffered()) {
        Player.sync(pool, history, "(main)");
      }
      observe(subject);
    }
  }

  private void epilogue(Pool pool) {
    S subject = open(pool);
    players.forEach(player -> player.play(pool, subject));
    observe(subject);
    players.forEach(player -> player.letGo(pool));
  }

  private void observe(S subject) {
    Call<S, M> call = script.observation();
    Entry<M> entry = history.invoke("(main)", call.name(), call.specification());
    Object state = Player.perform(call, subject, null);
    scheduler.checkAlive();
    trace.say(0, () -> "observes " + Outcome.show(state));
    history.respond(entry, state);
    observations.add(state);
    if (!Objects.deepEquals(state, observations.get(0))) {
      throw scheduler.fail(
          Checker.DETECTABILITY,
          "the end state was %s, but after a restart it is %s"
              .formatted(Outcome.show(observations.get(0)), Outcome.show(state)));
    }
  }

  private void befell(Event event) {
    events.add(event);
    trace.befell(event, memory::pending);
  }

  /** On a disk, a body may read a commit that is not yet durable, though no call returns it. */
  private @Nullable Violation checkHistory() {
    Optional<String> notOpaque =
        storage == Storage.PERSISTENT_MEMORY
            ? Opacity.durable(history.transactions(), initial)
            : Opacity.buffered(history.transactions(), initial);
    return notOpaque.isPresent()
        ? new Violation(Checker.OPACITY, notOpaque.get(), null)
        : checkCalls();
  }

  private @Nullable Violation checkCalls() {
    Supplier<M> model = script.model();
    if (model != null && isBuffered()) {
      return Checkers.bufferedDurablyLinearizable(history, model)
          .map(reason -> new Violation(Checker.LINEARIZABILITY, reason, null))
          .orElse(null);
    }
    String reason = model == null ? null : Checkers.detectable(history, model).orElse(null);
    if (model == null || reason == null) {
      return null;
    }
    if (Checkers.bufferedDurablyLinearizable(history, model).isEmpty()) {
      reason +=
          "\nIt is buffered durably linearizable: a crash lost recent calls, but consistently.";
    }
    return new Violation(Checker.LINEARIZABILITY, reason, null);
  }

  private Outcome outcome() {
    List<String> calls = new ArrayList<>();
    List<@Nullable Object> results = new ArrayList<>();
    for (int i = 0; i < players.size(); i++) {
      Script.Role<S, M> role = script.roles().get(i);
      for (int id = 0; id < players.get(i).results.size(); id++) {
        calls.add(role.name() + "'s " + role.calls().get(id).name());
        results.add(players.get(i).results.get(id));
      }
    }
    calls.add(script.observation().name());
    results.add(observations.isEmpty() ? null : observations.get(0));
    return new Outcome(calls, results);
  }

  private final class Watch implements Transactional.Watch {
    @Override
    public Attempt begin() {
      trace.detail(scheduler.actor(), () -> "runs a transaction's body");
      return history.transactions().begin(names.get(scheduler.actor()));
    }

    @Override
    public void beforeLockAccess() {
      scheduler.beforeLock();
    }

    @Override
    public void wake(Thread thread) {
      scheduler.unpark(thread);
    }
  }
}
