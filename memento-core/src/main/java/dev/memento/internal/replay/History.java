package dev.memento.internal.replay;

import dev.memento.internal.heap.Hazards;
import dev.memento.internal.heap.Relocation;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.replay.JournalReader.Ending;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A worker's latest operation as recovery would leave it, in a pool that is not open. */
public final class History {
  /** How far the operation got. */
  public enum Status {
    NONE,
    UNFINISHED,
    FINISHED,
    ABANDONED
  }

  /**
   * The latest record at one label.
   *
   * @param label the path from the root memento
   * @param offset where the record is
   * @param nameHash the hash code of the step's name
   * @param structureId the structure's id, or 0 for a checkpoint
   * @param value the number that the step ended with
   * @param block a reference to the block that it pins, or 0
   * @param replayed whether a replay passes it; if not, it is from an earlier round of a loop
   */
  public record Taken(
      List<String> label,
      long offset,
      int nameHash,
      long structureId,
      long value,
      long block,
      boolean replayed) {}

  private final Medium view;
  private final Cursor cursor;

  /** The labels that have blocks, by the time of their latest records. */
  private final List<Label> labels = new ArrayList<>();

  /**
   * Reads a journal, and settles its records in {@code view}.
   *
   * @throws dev.memento.error.PoolCorruptException if opening the pool would
   */
  public History(Medium view, String worker, long root, Ending ending) {
    this.view = view;
    JournalReader reader = new JournalReader(view, new Hazards(view), ending);
    Journal journal = reader.read(worker, root);
    reader.applyRetractions();
    reader.applyVerdicts();
    cursor = journal.cursor();
    collect(journal.root);
    labels.sort(Comparator.comparingLong(label -> label.latest().stamp));
  }

  /** Returns the operation's id, or -1. */
  public long latestId() {
    return cursor.id;
  }

  /** Returns how far the operation got. */
  public Status status() {
    if (cursor.id == Cursor.NO_ID) {
      return Status.NONE;
    } else if (cursor.isUnfinished()) {
      return Status.UNFINISHED;
    }
    return cursor.isAbandoned() ? Status.ABANDONED : Status.FINISHED;
  }

  /** Returns the operation's records, oldest first. */
  public List<Taken> steps() {
    List<Label> current = labels.stream().filter(this::isCurrent).toList();
    Set<Long> route = new HashSet<>();
    for (int i = current.size() - 1; i >= 0; i--) {
      Entry entry = current.get(i).latest();
      if (route.isEmpty() || route.contains(entry.stamp)) {
        route.add(entry.stamp);
        route.add(entry.predecessor);
      }
    }
    return current.stream().map(label -> describe(label, route)).toList();
  }

  /**
   * Rewrites the records in the view for a heap that is about to move. Those that pin no block lose
   * their stale references, and all lose their tickets, which name old cells and slots.
   */
  public void prepareMove(Relocation relocation) {
    for (Label label : labels) {
      for (Entry mirror : List.of(label.latest(), label.spare())) {
        Entry entry = new Entry(mirror.address);
        if (entry.read(view) == Entry.State.TAKEN) {
          boolean pins = mirror == label.latest() && isCurrent(label) && entry.block != Word.NULL;
          entry.block = pins ? relocation.move(entry.block) : Word.NULL;
          entry.ticket = 0;
          entry.store(view);
        }
      }
    }
  }

  private boolean isCurrent(Label label) {
    return label.latest().stamp > cursor.begin && !cursor.isAbandoned();
  }

  private void collect(Label label) {
    if (label.hasBlock()) {
      labels.add(label);
    }
    label.children.values().forEach(this::collect);
  }

  private static Taken describe(Label label, Set<Long> route) {
    Entry entry = label.latest();
    return new Taken(
        label.path(),
        entry.address,
        Signature.nameHash(entry.signature),
        Signature.structureId(entry.signature),
        entry.value,
        entry.block,
        route.contains(entry.stamp));
  }
}
