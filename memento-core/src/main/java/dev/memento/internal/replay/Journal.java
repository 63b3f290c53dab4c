package dev.memento.internal.replay;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a pool remembers of one worker, and the writing of it. For one thread at a time, from
 * inside a session.
 *
 * <pre>
 * block  | header | first {@link Label} | two {@link Cursor}s |
 * </pre>
 *
 * <p>Beginning an operation and linking a label ride on the fence of the next record. A record is
 * durable before the step after it starts, so at most the newest is torn or has an open fate.
 * Ending costs one fence.
 *
 * <p>Each method changes the mirror in ordinary memory first and the pool second. After a thread
 * has died in one, {@link #mend} writes the mirror out again.
 */
public final class Journal {
  /** The shape of a worker's block. */
  public static final Shape SHAPE = new Shape(1, 0, 2 * Cursor.WORDS);

  final String name;
  final long block;
  final Label root = new Label();
  final Pins pins;

  /** The running operation's route; see {@link Operation}. Kept here to be reused. */
  final List<Label> route = new ArrayList<>();

  Cursor cursor;
  Cursor spareCursor;
  Stamps stamps = new Stamps(0);
  long firstLabel;

  /** The stamp of the latest operation's newest record, or of its beginning. */
  long newest;

  /** The request that a combiner may still write the open record for. */
  @Nullable Request request;

  /** The label whose spare entry holds a record that is not yet known to count. */
  private @Nullable Label writing;

  /** Creates the journal of a worker that has not run yet. */
  public Journal(String name, long reference, Hazards hazards) {
    this.name = name;
    block = Block.address(reference);
    pins = new Pins(hazards);
    cursor = new Cursor(block, 1);
    spareCursor = new Cursor(block, 0);
  }

  void begin(Session session, long id) {
    Cursor next = spareCursor;
    next.id = id;
    next.begin = stamps.next(session.clock());
    next.status = Cursor.Status.UNFINISHED;
    spareCursor = cursor;
    cursor = next;
    newest = next.begin;
    next.writeBegin(session);
  }

  void end(Session session, boolean abandoned) {
    long stamp = newest + 1; // Later than all its records.
    cursor.status = abandoned ? Cursor.Status.ABANDONED : Cursor.Status.FINISHED;
    storeWitness(session);
    cursor.writeEnd(session);
    session.fence();
    pins.releaseBefore(abandoned ? stamp : cursor.begin);
  }

  /** Returns the entry that the next record at {@code label} goes to, stamped. */
  Entry open(Session session, Label label) {
    if (!label.hasBlock()) {
      layOut(session, label);
    }
    writing = label;
    Entry entry = label.spare;
    entry.ticket = 0;
    entry.stamp = stamps.next(session.clock());
    return entry;
  }

  /** Makes the open record, which is durably taken, its label's latest. */
  void accept(Label label) {
    pins.set(label, label.spare.block);
    newest = label.spare.stamp;
    label.flip();
    writing = null;
  }

  /**
   * Completes the step in flight if its CAS succeeded and erases it if not, and makes durable
   * whatever a dead thread may have left unfenced.
   */
  void mend(Session session) {
    session.resolve();
    Label label = writing;
    if (label != null) {
      Entry entry = label.spare;
      if (entry.ticket != 0 && session.medium().load(entry.sealAddress()) == entry.takenSeal()) {
        accept(label);
      } else {
        session.medium().store(entry.sealAddress(), Entry.EMPTY_SEAL);
        session.flush(entry.sealAddress(), Long.BYTES);
      }
    }
    if (cursor.id != Cursor.NO_ID) {
      writeFirstLabel(session);
      cursor.writeBegin(session);
    }
    session.fence();
    writing = null;
    session.endStep();
  }

  /** Flushes the worker's block, with all that is to ride on the fence of its next record. */
  void flushHead(Session session) {
    session.flush(block, Block.size(Block.header(SHAPE)));
  }

  private void layOut(Session session, Label label) {
    long labelBlock = session.allocate(Label.SHAPE, Texts.encode(label.path()), true);
    session.initialize(labelBlock, Block.word(labelBlock, 0), firstLabel);
    session.fence();
    session.publish(labelBlock);
    firstLabel = Block.reference(labelBlock);
    label.attach(labelBlock);
    writeFirstLabel(session);
  }

  /** With the witness, since a link that is wiped would hide the records so far. */
  private void writeFirstLabel(Session session) {
    session.medium().store(Block.word(block, 0), firstLabel);
    storeWitness(session);
    flushHead(session);
  }

  private void storeWitness(Session session) {
    if (newest > cursor.begin) {
      session.medium().store(cursor.witnessAddress(), newest);
    }
  }
}
