package dev.memento.internal.pool;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.BlockChecks;
import dev.memento.internal.heap.BlockSet;
import dev.memento.internal.heap.Census;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.heap.Snapshot;
import dev.memento.internal.heap.Space;
import dev.memento.internal.log.Device;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.replay.History;
import dev.memento.internal.replay.JournalReader.Ending;
import dev.memento.internal.replay.Target;
import dev.memento.internal.session.Claims;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A pool that is not open, as recovery would find it, for tools that must also read a damaged one.
 * It writes to the view that it is given, so that must not be the file itself.
 */
public final class PoolImage {
  /** How the pool was left. */
  public enum Left {
    CLOSED,
    /** Open, with protection from power loss. */
    CRASHED,
    /** Open without that protection, since when the machine has stayed up. */
    CRASHED_THIS_BOOT,
    /** Open without that protection, under another boot: only a salvage opens it. */
    CRASHED_OTHER_BOOT,
    /** The header's word for it is damaged. */
    UNKNOWN
  }

  /**
   * Damage to the header, the log or the names.
   *
   * @param cost a few words on what it hides
   */
  public record Fault(Finding finding, String cost) {}

  private final Device view;
  private final HeaderRemains header;
  private final Left left;
  private final Optional<Census> snapshot;
  private final List<Fault> faults = new ArrayList<>();
  private final List<Name> structures = new ArrayList<>();
  private final List<Name> workers = new ArrayList<>();
  private final Map<Long, Name> byId = new HashMap<>();
  private final Map<String, Name> byText = new HashMap<>();
  private final Set<Name> unlisted = new HashSet<>();

  /**
   * Applies the log, and reads the header and the names.
   *
   * @throws PoolCorruptException if nothing in the file looks like a pool
   * @throws dev.memento.error.MementoException if it holds no pool yet, or one of another format
   */
  public PoolImage(Device view) {
    this.view = view;
    header = new HeaderRemains(view);
    faults.addAll(header.faults());
    left = header.state.map(this::leftOf).orElse(Left.UNKNOWN);
    snapshot = snapshotOffset().stream().boxed().findAny().flatMap(this::readSnapshot);
    findNames();
    if (!header.recognized && structures.isEmpty() && workers.isEmpty()) {
      throw new PoolCorruptException(faults.get(0).finding().problem());
    }
    checkIds();
  }

  /** Returns the view, with the log applied. */
  public Medium medium() {
    return view;
  }

  /** Returns the part of it that is the heap. */
  public Space space() {
    return header;
  }

  /** Returns how the pool was left. */
  public Left left() {
    return left;
  }

  /** Returns false if the blocks that records name may have been reused, or never written. */
  public boolean canReplay() {
    return left != Left.CRASHED_OTHER_BOOT;
  }

  /** Returns how much of the log was still to be applied. */
  public long logBytes() {
    return header.logBytes;
  }

  /** Returns the damage to the header, the log and the names. */
  public List<Fault> faults() {
    return Collections.unmodifiableList(faults);
  }

  /** Returns the structures by name. A name that is lost is empty. */
  public List<Name> structures() {
    return Collections.unmodifiableList(structures);
  }

  /** Returns the structure that records name by this id, unless it was dropped. */
  public Optional<Name> structure(long id) {
    return id == 0 ? Optional.empty() : Optional.ofNullable(byId.get(id));
  }

  /** Returns the structure of a name. If dropped ones have come back, it is the newest. */
  public Optional<Name> structure(String text) {
    return text.isEmpty() ? Optional.empty() : Optional.ofNullable(byText.get(text));
  }

  /** Returns the workers by name. */
  public List<Name> workers() {
    return Collections.unmodifiableList(workers);
  }

  /** Returns the blocks that hold the names and their schemas. */
  public BlockSet nameBlocks() {
    BlockChecks checks = new BlockChecks(view, header);
    BlockSet blocks = new BlockSet();
    for (Name name : names()) {
      blocks.add(Block.address(name.entry()));
      long revision =
          tryValueOf(Block.word(Block.address(name.entry()), Name.REVISION)).orElse(Word.NULL);
      if (Word.isReference(revision) && checks.objection(Block.address(revision)) == null) {
        blocks.add(Block.address(revision));
      }
    }
    return blocks;
  }

  /** Returns whether only a search found a name, with nothing to show that it was not dropped. */
  public boolean mayBeDropped(Name name) {
    return snapshot.isEmpty() && unlisted.contains(name);
  }

  /** Returns where a clean close saved the heap, if one did. */
  public OptionalLong snapshotOffset() {
    long chunk = left == Left.CLOSED ? header.state.orElseThrow().detail() : PoolState.NO_SNAPSHOT;
    return chunk == PoolState.NO_SNAPSHOT
        ? OptionalLong.empty()
        : OptionalLong.of(chunk * Chunks.SIZE);
  }

  /** Returns the heap as a clean close saved it, unless there is none or it is damaged. */
  public Optional<Census> snapshot() {
    return snapshot;
  }

  /** Returns the count that was saved with that snapshot. */
  public OptionalLong savedCount(Name structure) {
    return snapshot.isEmpty() ? OptionalLong.empty() : OptionalLong.of(structure.savedCount(view));
  }

  /**
   * Returns the word that a cell stands for.
   *
   * @throws PoolCorruptException if no step can have left the cell as it is
   */
  public long valueOf(long cell) {
    if (left == Left.CLOSED && Claims.isClaim(view.load(cell))) {
      throw new PoolCorruptException("the cell holds a claim, though the pool was closed");
    }
    return Claims.peek(view, cell);
  }

  /** Like {@link #valueOf}, but returns nothing for a damaged cell. */
  public OptionalLong tryValueOf(long cell) {
    try {
      return OptionalLong.of(valueOf(cell));
    } catch (PoolCorruptException overwritten) {
      return OptionalLong.empty();
    }
  }

  /**
   * Reads a worker's journal. Under another boot, it shows what a salvage would abandon, as far as
   * that is whole.
   *
   * @throws PoolCorruptException if the journal is damaged
   */
  public History history(Name worker) {
    Ending ending = left == Left.CLOSED ? Ending.CLEAN : Ending.CRASH;
    try {
      return new History(view, worker.text(), worker.root(), ending);
    } catch (PoolCorruptException incomplete) {
      if (left != Left.CRASHED_OTHER_BOOT) {
        throw incomplete;
      }
      return new History(view, worker.text(), worker.root(), Ending.SALVAGE);
    }
  }

  /** Returns the structures and the workers. */
  List<Name> names() {
    return Stream.concat(structures.stream(), workers.stream()).toList();
  }

  private Left leftOf(PoolState state) {
    return switch (state.use()) {
      case CLOSED -> Left.CLOSED;
      case OPEN -> Left.CRASHED;
      case OPEN_UNTIL_REBOOT ->
          state.mayHaveLostStores(view) ? Left.CRASHED_OTHER_BOOT : Left.CRASHED_THIS_BOOT;
    };
  }

  private Optional<Census> readSnapshot(long offset) {
    return offset < Chunks.bytes(header.limit())
        ? Snapshot.read(view, Chunks.containing(offset))
        : Optional.empty();
  }

  private void findNames() {
    NameSearch search = new NameSearch(this, faults::add);
    structures.addAll(search.follow(Header.STRUCTURES));
    workers.addAll(search.follow(Header.WORKERS));
    if (search.isBroken()) {
      Optional<BlockSet> inUse = snapshot.map(BlockSet::linkedIn);
      for (Name name : search.scan(block -> inUse.isEmpty() || inUse.get().contains(block))) {
        (name.kind().equals(Engine.WORKER) ? workers : structures).add(name);
        unlisted.add(name);
      }
    }
    structures.sort(Comparator.comparing(Name::text).thenComparing(Name::id));
    workers.sort(Comparator.comparing(Name::text));
    for (Name name : structures) {
      byId.putIfAbsent(name.id(), name);
      byText.put(name.text(), name);
    }
  }

  /** Records name a structure by its id, so none may be given twice. */
  private void checkIds() {
    long cell = Block.word(Header.ROOTS, Header.LAST_ID);
    long last = tryValueOf(cell).orElse(-1);
    long highest = names().stream().mapToLong(Name::id).max().orElse(0);
    if (last < highest || last > Target.MAX_ID) {
      String problem =
          "the last id given is said to be " + last + ", and " + highest + " is in use";
      faults.add(new Fault(new Finding(cell, problem), "the count of names"));
    }
  }
}
