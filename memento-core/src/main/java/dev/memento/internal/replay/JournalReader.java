package dev.memento.internal.replay;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Claims;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Loads workers' journals when a pool opens, and decides which records count. It only reads: the
 * stores that make its verdicts permanent wait for {@link #applyVerdicts}.
 *
 * <p>A record that does not count is erased, not just skipped. Its stamp and its ticket will be
 * used again, and the leftover words of a torn one could be completed by a later write.
 *
 * <p>A crash can tear or lose only what a worker wrote last. Any other gap is damage, and taking it
 * for a step that was never taken would run that step twice. So the records must lead back, from
 * the newest, to the operation's beginning, and reach as far as the {@link Cursor}s' witnesses.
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
  private final Map<Long, Long> retractions = new LinkedHashMap<>();
  private final Longs pinned = new Longs();
  private final Set<Entry> pending = new HashSet<>();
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
    readCursors(journal);
    List<Label> labels = readLabels(journal);
    List<Entry> records = readRecords(journal, labels);
    long highest = journal.cursor().begin;
    long newest = newestOf(records);
    highest = Math.max(highest, newest);
    if (ending == Ending.SALVAGE) {
      abandon(journal, records);
    } else {
      judge(journal, records);
    }
    journal.stamps = new Stamps(highest);
    journal.newest = journal.cursor().begin;
    journal.cursor().witness = ending == Ending.SALVAGE ? 0 : newestOf(records);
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

  /**
   * Takes back the ends that do not count. That must be durable before the verdicts erase the
   * records that show why.
   */
  public void applyRetractions() {
    retractions.forEach(medium::store);
  }

  /** Stores the verdicts, without making them durable. */
  public void applyVerdicts() {
    verdicts.forEach(medium::store);
  }

  private void readCursors(Journal journal) {
    for (Cursor cursor : List.of(journal.cursor(), journal.spareCursor())) {
      if (!cursor.read(medium)) {
        noteErasure(journal);
        cursor.erase(verdicts);
      }
    }
    if (journal.spareCursor().begin > journal.cursor().begin) {
      journal.flip();
    }
  }

  private List<Label> readLabels(Journal journal) {
    List<Label> labels = new ArrayList<>();
    journal.firstLabel = linkFrom(journal, journal.block);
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
      link = linkFrom(journal, block);
    }
    return labels;
  }

  private long linkFrom(Journal journal, long block) {
    long link = Claims.peek(medium, Block.word(block, 0));
    if (link != Word.NULL && !Word.isReference(link)) {
      throw damaged(journal, "a link between its labels is overwritten");
    }
    return link;
  }

  /** Returns the whole records, oldest first. */
  private List<Entry> readRecords(Journal journal, List<Label> labels) {
    List<Entry> records = new ArrayList<>();
    int torn = 0;
    for (Label label : labels) {
      for (Entry entry : List.of(label.latest(), label.spare())) {
        switch (entry.read(medium)) {
          case TAKEN -> records.add(entry);
          case PENDING -> {
            records.add(entry);
            pending.add(entry);
          }
          case TORN -> {
            erase(journal, entry);
            torn++;
          }
          case EMPTY -> {}
        }
      }
    }
    if (torn > 1 && ending != Ending.SALVAGE) {
      throw damaged(journal, torn + " records fail their checksums");
    }
    records.sort(Comparator.comparingLong(entry -> entry.stamp));
    return records;
  }

  /** Only the newest record is in doubt: after any other the worker went on, so that was taken. */
  private void judge(Journal journal, List<Entry> records) {
    if (!records.isEmpty()) {
      Entry newest = records.remove(records.size() - 1);
      long before = Math.max(journal.cursor().begin, newestOf(records));
      if (counts(journal, newest, before)) {
        records.add(newest);
      } else {
        if (newest.predecessor <= before) {
          retractEnd(journal.cursor());
        }
        erase(journal, newest);
      }
    }
    checkComplete(journal, records);
    for (Entry entry : records) {
      if (pending.contains(entry)) {
        verdicts.put(entry.sealAddress(), entry.takenSeal());
        confirmed++;
      }
    }
    if (newestOf(records) > journal.cursor().begin) {
      verdicts.put(journal.cursor().witnessAddress(), newestOf(records));
    }
  }

  /** Returns whether the newest record counts, given the latest stamp before it. */
  private boolean counts(Journal journal, Entry entry, long before) {
    if (entry.predecessor > before) {
      // It is the first of an operation whose beginning was lost, if their fence never came.
      if (journal.cursor().isUnfinished() || (entry.ticket != 0 && wasTaken(entry))) {
        throw damaged(journal, "what came before its latest step is overwritten");
      }
      return false;
    }
    Cursor cursor = journal.cursor();
    boolean mayBeProvisional = pending.contains(entry) && !cursor.isAbandoned();
    boolean inFlight = entry.stamp > cursor.begin && (cursor.isUnfinished() || mayBeProvisional);
    return !inFlight || wasTaken(entry);
  }

  /** An end that shared its fence with a commit, which was lost, never came about. */
  private void retractEnd(Cursor cursor) {
    if (!cursor.isUnfinished()) {
      cursor.setStatus(Cursor.Status.UNFINISHED);
      retractions.put(cursor.sealAddress(), cursor.seal());
    }
  }

  private boolean wasTaken(Entry entry) {
    if (pending.contains(entry)) {
      return Claims.succeeded(medium, entry.ticket);
    }
    return (entry.signature & Signature.OWNS_BLOCK) == 0 || hasWholeBlock(entry);
  }

  private void checkComplete(Journal journal, List<Entry> records) {
    Cursor cursor = journal.cursor();
    long time = Math.max(cursor.begin, newestOf(records));
    for (int i = records.size() - 1; i >= 0 && time > cursor.begin; i--) {
      time = records.get(i).stamp == time ? records.get(i).predecessor : time;
    }
    if (time != cursor.begin) {
      throw damaged(journal, "a record of its latest operation is overwritten or out of reach");
    }
    for (Cursor either : List.of(cursor, journal.spareCursor())) {
      if (medium.load(either.witnessAddress()) > newestOf(records)) {
        throw damaged(journal, "the record of its latest step is overwritten or out of reach");
      }
    }
  }

  /** Any of the records may be missing or stale, so all go, and the witnesses with them. */
  private void abandon(Journal journal, List<Entry> records) {
    for (Entry entry : records) {
      verdicts.put(entry.sealAddress(), Entry.EMPTY_SEAL);
      entry.forget();
    }
    Cursor cursor = journal.cursor();
    verdicts.put(cursor.witnessAddress(), 0L);
    verdicts.put(journal.spareCursor().witnessAddress(), 0L);
    if (cursor.id != Cursor.NO_ID) {
      cursor.setStatus(Cursor.Status.ABANDONED);
      verdicts.put(cursor.sealAddress(), cursor.seal());
    }
  }

  private static long newestOf(List<Entry> records) {
    return records.isEmpty() ? 0 : records.get(records.size() - 1).stamp;
  }

  private boolean hasWholeBlock(Entry entry) {
    long block = Block.address(entry.block);
    long header = medium.load(block);
    byte[] value =
        Block.hasShape(header, Shape.BYTES) ? Block.intactPayload(medium, block, header) : null;
    return value != null && Checkpoints.digest(value) == entry.value;
  }

  private void adoptLatest(Journal journal, Label label) {
    if (label.spare().stamp > label.latest().stamp) {
      label.flip();
    }
    Entry latest = label.latest();
    if (latest.stamp > journal.cursor().begin && !journal.cursor().isAbandoned()) {
      journal.newest = Math.max(journal.newest, latest.stamp);
      if (latest.block != 0) {
        journal.pins.set(label, latest.block);
        pinned.add(Block.address(latest.block));
      }
    }
  }

  private void erase(Journal journal, Entry entry) {
    noteErasure(journal);
    verdicts.put(entry.sealAddress(), Entry.EMPTY_SEAL);
    entry.forget();
  }

  private void noteErasure(Journal journal) {
    if (ending == Ending.CLEAN) {
      throw damaged(journal, "a record fails its checksum");
    }
    erased++;
  }

  private PoolCorruptException damaged(Journal journal, String problem) {
    return new PoolCorruptException(
        medium.name() + " is damaged at worker \"" + journal.name + "\": " + problem);
  }
}
