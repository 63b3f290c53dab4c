package dev.memento;

import dev.memento.internal.file.FileMedium;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.log.Device;
import dev.memento.internal.log.LogMedium;
import dev.memento.internal.log.LogPolicy;
import dev.memento.internal.medium.Persistence;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import dev.memento.internal.replay.Runner;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Structure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;

/**
 * One file of named collections and workers. Thread-safe.
 *
 * <p>Opening creates the file if it is absent or empty, and recovers it if it was not closed. It
 * grows by itself. One {@code Pool} in one process owns a file at a time. After {@link #close},
 * using the pool or anything opened from it throws {@link IllegalStateException}.
 *
 * <p>Throughout this API, <em>durable</em> and <em>survives a crash</em> mean what the pool's
 * {@link Durability} promises. Creating a worker or a collection is atomic: a crash leaves all of
 * it or none, so a program simply opens everything again.
 */
public final class Pool implements AutoCloseable {
  private final Engine engine;

  /** The crash-test kit calls this too, with an engine on simulated memory. */
  Pool(Engine engine) {
    this.engine = engine;
  }

  /**
   * Opens a {@link Durability#POWER_SAFE} pool.
   *
   * @throws dev.memento.error.PoolInUseException if the file is open already
   * @throws dev.memento.error.PoolCorruptException if it is damaged or no pool; its contents are
   *     left as they are
   */
  public static Pool open(Path path) {
    return builder(path).open();
  }

  /** Returns a builder, for opening a pool with other settings. */
  public static Builder builder(Path path) {
    return new Builder(Objects.requireNonNull(path, "path"));
  }

  /**
   * Takes the worker of this name, creating it if it is absent. It comes with its latest operation,
   * however that was left. Workers and collections have separate names.
   *
   * @throws IllegalStateException if the worker is open, and the thread that used it last is alive
   */
  public Worker worker(String name) {
    Runner runner = engine.worker(name);
    return new Worker(runner, runner.lease(false), true);
  }

  /**
   * Runs {@code program} as the worker {@code name} on a thread of its own, and starts it afresh on
   * another whenever it throws. The pause before a restart doubles from 1 ms, and is reset when the
   * worker gets further than before. The supervision itself is not stored: after the process has
   * died, call this again.
   *
   * @return a future that completes when the program returns. It fails with the last failure after
   *     ten in a row that made no progress, or when the pool closes under the program. Cancelling
   *     it interrupts the program and ends the restarts.
   * @throws IllegalStateException if the worker is open
   */
  public CompletableFuture<Void> supervise(String name, Worker.Program program) {
    return Supervisor.start(engine, name, Objects.requireNonNull(program, "program"));
  }

  /**
   * Opens a structure of the caller's own making, creating it if it is absent; see {@link
   * dev.memento.lowlevel}.
   *
   * @param newRoot allocates the empty structure and returns its root block. A crash leaves all of
   *     that or none.
   * @throws dev.memento.error.SchemaMismatchException if the name has another kind
   */
  public Structure structure(String name, Kind kind, ToLongFunction<Step> newRoot) {
    return engine
        .structures()
        .open(
            name, Objects.requireNonNull(kind, "kind"), Objects.requireNonNull(newRoot, "newRoot"));
  }

  /** Returns the name and kind of each collection and variable in the pool, sorted by name. */
  public SortedMap<String, Kind> collections() {
    return engine.structures().list();
  }

  /**
   * Deletes a collection or variable, durably, and frees its space. It waits for steps under way in
   * the pool; after that, using the collection throws {@link IllegalStateException}. Opening the
   * name again creates a new one, on which an operation that used the old one cannot be resumed. A
   * crash leaves it whole or gone.
   *
   * @return false if there was nothing of that name
   */
  public boolean drop(String name) {
    return engine.structures().drop(Objects.requireNonNull(name, "name"));
  }

  /** Writes everything that has returned so far to the storage device, in every mode. */
  public void sync() {
    engine.sync();
  }

  /**
   * Returns a future that completes once everything that has returned so far survives what this
   * pool's mode can make it survive. It never blocks, and hastens nothing. Only in {@link
   * Durability#BUFFERED} is there anything to wait for, so a server can run there and acknowledge a
   * request when this completes. The future fails if the disk does.
   */
  public CompletableFuture<Void> whenDurable() {
    engine.sessions().checkOpen();
    engine.medium().backlog().checkSound();
    return engine.medium().backlog().whenDurable();
  }

  /**
   * Copies the pool to a new file, while other threads carry on. The copy is a state that the pool
   * could have crashed in during this call: it has all that had returned before, and its unfinished
   * operations can be resumed. It is durable on return, and opens in any mode on any machine. Where
   * files have POSIX permissions, only its owner may read it.
   *
   * <p>If this throws or the process dies, there is no partial file at {@code target}, and the pool
   * is unharmed.
   *
   * @throws dev.memento.error.MementoException if {@code target} exists or cannot be written, or if
   *     the thread is interrupted, which it then stays
   * @throws IllegalStateException if the pool is closed before all of it has been read
   */
  public void backup(Path target) {
    Backup.write(engine, Objects.requireNonNull(target, "target"));
  }

  /** Returns current figures. It waits for nothing, and works after a failure of the disk too. */
  public PoolStats stats() {
    return new PoolStats(engine);
  }

  /**
   * Waits for steps in flight, makes everything durable and releases the file. A running operation
   * throws at its next step and stays unfinished. Closing again does nothing.
   */
  @Override
  public void close() {
    engine.close();
  }

  /** The settings for opening a pool. None of them is stored in it. */
  public static final class Builder {
    private final Path path;
    private Durability durability = Durability.POWER_SAFE;
    private long maxSize = Settings.LARGEST;
    private long memoryLimit = LogPolicy.SHADOW;
    private Duration syncInterval = Duration.ofMillis(10);
    private boolean emulatePmem;
    private boolean salvage;

    private Builder(Path path) {
      this.path = path;
    }

    /** Sets what the pool must survive. The default is {@link Durability#POWER_SAFE}. */
    public Builder durability(Durability durability) {
      this.durability = Objects.requireNonNull(durability, "durability");
      return this;
    }

    /**
     * Keeps the file from growing beyond {@code bytes}, at least 1 MiB. No pool grows beyond 1 TiB,
     * which is the default. A file that is larger already opens, but grows no further.
     */
    public Builder maxSize(long bytes) {
      if (bytes < Settings.SMALLEST) {
        throw new IllegalArgumentException(
            "maxSize must be at least " + Settings.SMALLEST + " bytes, not " + bytes);
      }
      maxSize = Math.min(bytes, Settings.LARGEST);
      return this;
    }

    /**
     * Sets how soon after a change a {@link Durability#BUFFERED} pool begins to sync it. The
     * default is 10 ms. It matters in no other mode.
     */
    public Builder syncInterval(Duration interval) {
      if (Objects.requireNonNull(interval, "interval").isNegative() || interval.isZero()) {
        throw new IllegalArgumentException("syncInterval must be positive, not " + interval);
      }
      syncInterval = interval;
      return this;
    }

    /**
     * Sets how much memory, outside the Java heap, a pool that logs to an ordinary disk may take
     * for the pages it has changed: at least 1 MiB, and 1 GiB by default. At the limit, all threads
     * pause while the pages are written out and dropped. Steps that are under way run on, and can
     * exceed it.
     */
    public Builder memoryLimit(long bytes) {
      if (bytes < Settings.SMALLEST) {
        throw new IllegalArgumentException(
            "memoryLimit must be at least " + Settings.SMALLEST + " bytes, not " + bytes);
      }
      memoryLimit = bytes;
      return this;
    }

    /**
     * Runs the code for persistent memory on any file, for tests and benchmarks. The pool then
     * survives what {@link Durability#PROCESS_SAFE} does, and {@link Pool#stats} says so. In that
     * mode itself, which never writes cache lines back, this changes nothing.
     */
    public Builder emulatePmem() {
      emulatePmem = true;
      return this;
    }

    /**
     * Accepts a pool that was open without protection from power loss when the machine went down.
     * It opens if every link leads to a well-formed block, and each worker's latest operation is
     * abandoned. Values may be lost, doubled or stale. Any other pool opens as usual.
     */
    public Builder salvage() {
      salvage = true;
      return this;
    }

    /** Opens the pool, as {@link Pool#open} does. */
    public Pool open() {
      Device file = FileMedium.open(path, mode());
      if (durability == Durability.PROCESS_SAFE
          || file.persistence() != Persistence.PLAIN_MAPPING) {
        return new Pool(Engine.open(file, settings(0)));
      }
      LogPolicy policy =
          new LogPolicy(
              durability == Durability.POWER_SAFE, LogPolicy.LARGEST_LOG, maxSize, memoryLimit);
      Settings settings = settings(policy.room());
      LogMedium medium = Engine.logTo(file, settings, policy);
      medium.startChores(syncInterval);
      return new Pool(Engine.open(medium, settings));
    }

    private Settings settings(long logRoom) {
      return new Settings(Settings.INITIAL, maxSize, logRoom, salvage, HeapPolicy.DEFAULT);
    }

    private FileMedium.Mode mode() {
      if (durability == Durability.PROCESS_SAFE) {
        return FileMedium.Mode.PROCESS_SAFE;
      }
      return emulatePmem ? FileMedium.Mode.EMULATED_PMEM : FileMedium.Mode.POWER_SAFE;
    }
  }
}
