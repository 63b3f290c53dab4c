package dev.memento.internal.replay;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Claims;
import dev.memento.lowlevel.Shape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Loads workers' journals when a pool opens, and decides which records count. It only reads: the
 * stores that make its verdicts permanent wait for {@link #applyVerdicts}.
 *
 * <p>A record that does not count is erased, not just skipped. Its stamp and its ticket will be
 * used again, and the leftover words of a torn one could be completed by a later write.
 */
public final class JournalReader {
  /** How the pool was left. */
  public enum Ending {
    /** Closed: every record is whole. */
    CLEAN,
    /** Crashed, with all that was fenced intact. */
    CRASH,
    /** Crashed without that guarantee: no operation can be replayed. */
    SALVAGE
  }

  private final Medium medium;
  private final Hazards hazards;
  private final Ending ending;
  private final Map<Long, Long> verdicts = new LinkedHashMap<>();
  private final Longs pinned = new Longs();
  private int confirmed;
  private int erased;

  /** Creates a reader for a pool that was left so. */
  public JournalReader(Medium medium, Hazards hazards, Ending ending) {
    this.medium = medium;
    this.hazards = hazards;
    this.ending = ending;
  }

  /** Returns the journal in a worker's block. */
  public Journal read(String name, long reference) {
    Journal journal = new Journal(name, reference, hazards);
    if (medium.load(journal.block) != Block.header(Journal.SHAPE)) {
      throw damaged(journal, "its block is overwritten");
    }
    long highest = readCursors(journal);
    List<Label> labels = readLabels(journal);
    Map<Entry, Entry.State> whole = readEntries(journal, labels);
    long newest = journal.cursor.isUnfinished() ? 0 : Math.abs(journal.cursor.end);
    for (Entry entry : whole.keySet()) {
      newest = Math.max(newest, entry.stamp);
    }
    highest = Math.max(highest, newest);
    for (Map.Entry<Entry, Entry.State> found : whole.entrySet()) {
      judge(journal, found.getKey(), found.getValue(), newest);
    }
    if (ending == Ending.SALVAGE && journal.cursor.id != Cursor.NO_ID) {
      journal.cursor.end = - ++highest;
      verdicts.put(journal.cursor.endAddress(), journal.cursor.end);
    }
    journal.stamps = new Stamps(highest);
    journal.newest = journal.cursor.begin;
    labels.forEach(label -> adoptLatest(journal, label));
    return journal;
  }

  /** Returns the addresses of the blocks that the journals read so far pin. */
  public Longs pinned() {
    return pinned;
  }

  /** Returns how many records of steps in flight count. */
  public int confirmed() {
    return confirmed;
  }

  /** Returns how many records do not count. */
  public int erased() {
    return erased;
  }

  /** Stores the verdicts, without making them durable. */
  public void applyVerdicts() {
    verdicts.forEach(medium::store);
  }

  /** Returns the highest stamp in the cursors. A torn one's end counts, as it is not erased. */
  private long readCursors(Journal journal) {
    long highest = 0;
    for (Cursor cursor : List.of(journal.cursor, journal.spareCursor)) {
      if (!cursor.read(medium)) {
        erase(journal, cursor.sealAddress());
      }
      highest = Math.max(highest, Math.max(cursor.begin, Math.abs(cursor.end)));
    }
    if (journal.spareCursor.begin > journal.cursor.begin) {
      Cursor newer = journal.spareCursor;
      journal.spareCursor = journal.cursor;
      journal.cursor = newer;
    }
    return highest;
  }

  private List<Label> readLabels(Journal journal) {
    List<Label> labels = new ArrayList<>();
    journal.firstLabel = medium.load(Block.word(journal.block, 0));
    for (long link = journal.firstLabel; link != 0; ) {
      long block = Block.address(link);
      Label label = journal.root;
      try {
        String what = "a label of worker \"" + journal.name + '"';
        for (String name : Texts.decode(Block.checkedPayload(medium, block, Label.SHAPE, what))) {
          label = label.child(name);
        }
      } catch (IllegalArgumentException malformed) {
        throw damaged(journal, "a label is unreadable: " + malformed.getMessage());
      }
      if (label.hasBlock()) {
        throw damaged(journal, "label " + label + " is listed twice");
      }
      label.attach(block);
      labels.add(label);
      link = medium.load(Block.word(block, 0));
    }
    return labels;
  }

  private Map<Entry, Entry.State> readEntries(Journal journal, List<Label> labels) {
    Map<Entry, Entry.State> whole = new LinkedHashMap<>();
    for (Label label : labels) {
      for (Entry entry : List.of(label.latest, label.spare)) {
        Entry.State state = entry.read(medium);
        switch (state) {
          case PENDING, TAKEN -> whole.put(entry, state);
          case TORN -> {
            erase(journal, entry.sealAddress());
            entry.forget();
          }
          case EMPTY -> {}
        }
      }
    }
    return whole;
  }

  private void judge(Journal journal, Entry entry, Entry.State state, long newest) {
    if (!counts(journal.cursor, entry, state, newest)) {
      erase(journal, entry.sealAddress());
      entry.forget();
    } else if (state == Entry.State.PENDING) {
      verdicts.put(entry.sealAddress(), entry.takenSeal());
      confirmed++;
    }
  }

  private boolean counts(Cursor cursor, Entry entry, Entry.State state, long newest) {
    if (!cursor.isUnfinished()) {
      // A later record is the first of an operation whose beginning was lost.
      return cursor.id != Cursor.NO_ID && entry.stamp < Math.abs(cursor.end);
    }
    if (entry.stamp < newest) {
      return true; // The worker went on, so the step was taken.
    }
    if (state == Entry.State.PENDING) {
      return Claims.succeeded(medium, entry.ticket);
    }
    boolean current = entry.stamp > cursor.begin;
    return !current || (entry.signature & Signature.OWNS_BLOCK) == 0 || hasWholeBlock(entry);
  }

  private boolean hasWholeBlock(Entry entry) {
    long block = Block.address(entry.block);
    long header = medium.load(block);
    byte[] value =
        Block.hasShape(header, Shape.BYTES) ? Block.intactPayload(medium, block, header) : null;
    return value != null && Checkpoints.digest(value) == entry.value;
  }

  private void adoptLatest(Journal journal, Label label) {
    if (label.spare.stamp > label.latest.stamp) {
      label.flip();
    }
    Entry latest = label.latest;
    if (latest.stamp > journal.cursor.begin && !journal.cursor.isAbandoned()) {
      journal.newest = Math.max(journal.newest, latest.stamp);
      if (latest.block != 0) {
        journal.pins.set(label, latest.block);
        pinned.add(Block.address(latest.block));
      }
    }
  }

  private void erase(Journal journal, long sealAddress) {
    if (ending == Ending.CLEAN) {
      throw damaged(journal, "a record fails its checksum");
    }
    verdicts.put(sealAddress, Entry.EMPTY_SEAL);
    erased++;
  }

  private PoolCorruptException damaged(Journal journal, String problem) {
    return new PoolCorruptException(
        medium.name() + " is damaged at worker \"" + journal.name + "\": " + problem);
  }
}
