package dev.memento.internal.pool;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Census;
import dev.memento.internal.heap.Collector;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.heap.Snapshot;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.monitor.Opening;
import dev.memento.internal.replay.Journal;
import dev.memento.internal.replay.JournalReader;
import dev.memento.internal.replay.JournalReader.Ending;
import dev.memento.internal.session.Claims;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;

/**
 * Brings a pool from however it was left to being in use. It first reads everything, so that a
 * damaged file is refused unchanged. After a crash it then writes in an order that another crash
 * can interrupt anywhere:
 *
 * <ol>
 *   <li>Make what was read durable: a killed process's stores may still be only in a cache.
 *   <li>Settle each record whose fate was open, by the evidence of its claim.
 *   <li>Only then replace the claims by their values.
 * </ol>
 *
 * <p>It never helps a claim as a running thread would: that could overwrite a slot's note of a
 * later claim with an older one that the crash brought back.
 */
final class Recovery {
  /** The structures, each with its count. */
  final Map<Name, Long> structures = new LinkedHashMap<>();

  final Map<Name, Journal> journals = new LinkedHashMap<>();
  final Census census;

  private final Medium medium;
  private final Header header;
  private final Ending ending;
  private final Collector collector;
  private final JournalReader reader;
  private final boolean traced;
  private final boolean hadSnapshot;

  /** The reachable cells that hold claims. */
  private final List<Long> claimed = new ArrayList<>();

  /** Reads the pool. */
  Recovery(Medium medium, Header header, Hazards hazards, boolean salvage) {
    this.medium = medium;
    this.header = header;
    PoolState state = header.state();
    ending = endingOf(state, medium, salvage);
    collector = new Collector(medium, header, Header.ROOTS);
    hadSnapshot = ending == Ending.CLEAN && state.detail() != PoolState.NO_SNAPSHOT;
    Optional<Census> saved =
        hadSnapshot ? Snapshot.read(medium, (int) state.detail()) : Optional.empty();
    for (Name name : Name.readAll(medium, Block.word(Header.ROOTS, Header.STRUCTURES))) {
      long root = Block.address(name.root());
      structures.put(
          name, saved.isPresent() ? name.savedCount(medium) : collector.trace(root, this::valueOf));
    }
    traced = saved.isEmpty();
    if (traced) {
      collector.trace(Header.ROOTS, this::valueOf);
    }
    reader = new JournalReader(medium, hazards, ending);
    for (Name worker : Name.readAll(medium, Block.word(Header.ROOTS, Header.WORKERS))) {
      journals.put(worker, reader.read(worker.text(), worker.root()));
    }
    census = saved.orElseGet(this::collect);
  }

  /** Writes the repairs and marks the pool as in use. */
  void finish() {
    if (ending != Ending.CLEAN) {
      reader.applyRetractions();
      medium.sync();
      reader.applyVerdicts();
      medium.sync();
      claimed.forEach(cell -> medium.store(cell, Claims.peek(medium, cell)));
      collector.clearHints();
    }
    header.setInUse();
  }

  /** Says what was found and done, given what the open pool makes of it. */
  Opening describe(long liveBytes, SortedMap<String, Long> unfinished) {
    boolean untouched = !hadSnapshot && structures.isEmpty() && journals.isEmpty();
    Opening.Cause cause =
        switch (ending) {
          case CLEAN -> untouched ? Opening.Cause.CREATED : Opening.Cause.CLOSED;
          case CRASH -> Opening.Cause.CRASHED;
          case SALVAGE -> Opening.Cause.SALVAGED;
        };
    return new Opening(
        cause,
        traced && cause != Opening.Cause.CREATED,
        liveBytes,
        reader.confirmed(),
        reader.erased(),
        unfinished);
  }

  private long valueOf(long cell) {
    if (Claims.isClaim(medium.load(cell))) {
      claimed.add(cell);
    }
    return Claims.peek(medium, cell);
  }

  private Census collect() {
    Longs pinned = reader.pinned();
    for (int i = 0; i < pinned.size(); i++) {
      collector.keep(pinned.get(i));
    }
    return collector.census();
  }

  private static Ending endingOf(PoolState state, Medium medium, boolean salvage) {
    if (!state.mayHaveLostStores(medium)) {
      return state.use() == PoolState.Use.CLOSED ? Ending.CLEAN : Ending.CRASH;
    }
    if (salvage) {
      return Ending.SALVAGE;
    }
    throw new PoolCorruptException(
        medium.name()
            + " was in use without protection from power loss, and a sync failed or the machine"
            + " may have restarted, so any change may be lost. Pool.builder(path).salvage() checks its"
            + " structure and opens it, giving up exactly-once for what was done before.");
  }
}
