package dev.memento.internal.replay;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Shape;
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
 * Ending costs one fence, which it shares with a provisional commit.
 *
 * <p>Each method changes the mirror in ordinary memory first and the pool second. After a thread
 * has died in one, {@link #mend} writes the mirror out again.
 */
public final class Journal {
  /** The shape of a worker's block. */
  public static final Shape SHAPE = new Shape(1, 0, 2 * Cursor.WORDS);

  private static final int NONE = -1;

  final String name;
  final long block;
  final Label root = new Label();
  final Pins pins;

  /** The running operation's route; see {@link Operation}. Kept here to be reused. */
  final Longs route = new Longs();

  Stamps stamps = new Stamps(0);
  long firstLabel;

  /** The stamp of the latest operation's newest record, or of its beginning. */
  long newest;

  /** The request that a combiner may still write the open record for. */
  @Nullable Request request;

  private final Cursor first;
  private final Cursor second;
  private boolean flipped;

  /** The number of the label whose spare entry holds a record that is not yet known to count. */
  private int writing = NONE;

  /** Creates the journal of a worker that has not run yet. */
  public Journal(String name, long reference, Hazards hazards) {
    this.name = name;
    block = Block.address(reference);
    pins = new Pins(hazards);
    first = new Cursor(block, 0);
    second = new Cursor(block, 1);
  }

  /** Returns the cursor of the latest operation. */
  Cursor cursor() {
    return flipped ? first : second;
  }

  Cursor spareCursor() {
    return flipped ? second : first;
  }

  /** Makes the spare cursor the latest. */
  void flip() {
    flipped = !flipped;
  }

  void begin(Session session, long id) {
    Cursor next = spareCursor();
    next.id = id;
    next.begin = stamps.next(session.clock());
    next.setStatus(Cursor.Status.UNFINISHED);
    flip();
    newest = next.begin;
    next.writeBegin(session);
  }

  /**
   * Ends the operation durably. The end can persist without a provisional commit, so recovery
   * believes it only if that was taken.
   */
  void end(Session session, boolean abandoned) {
    Cursor cursor = cursor();
    cursor.setStatus(abandoned ? Cursor.Status.ABANDONED : Cursor.Status.FINISHED);
    noteWitness();
    cursor.writeEnd(session);
    if (isWriting()) {
      confirm(session);
      storeWitness(session);
      session.endStep();
    } else {
      session.fence();
    }
    pins.releaseBefore(abandoned ? newest + 1 : cursor.begin);
  }

  /** Returns whether there is an open record. Between steps, that is of a provisional commit. */
  boolean isWriting() {
    return writing != NONE;
  }

  /** Makes the provisional commit durable, accepts its record, and returns the label of that. */
  Label confirm(Session session) {
    Label label = root.tree.get(writing);
    session.resolve();
    accept(label);
    return label;
  }

  /** Returns the entry that the next record at {@code label} goes to, stamped. */
  Entry open(Session session, Label label) {
    if (!label.hasBlock()) {
      layOut(session, label);
    }
    writing = label.number;
    Entry entry = label.spare();
    entry.ticket = 0;
    entry.stamp = stamps.next(session.clock());
    return entry;
  }

  /** Makes the open record, which is durably taken, its label's latest. */
  void accept(Label label) {
    pins.set(label, label.spare().block);
    newest = label.spare().stamp;
    label.flip();
    writing = NONE;
  }

  /**
   * Completes the step in flight if its CAS succeeded and erases it if not, and makes durable
   * whatever a dead thread may have left unfenced.
   */
  void mend(Session session) {
    session.resolve();
    if (isWriting()) {
      Label label = root.tree.get(writing);
      Entry entry = label.spare();
      if (entry.ticket != 0 && session.medium().load(entry.sealAddress()) == entry.takenSeal()) {
        accept(label);
      } else {
        session.medium().store(entry.sealAddress(), Entry.EMPTY_SEAL);
        session.flush(entry.sealAddress(), Long.BYTES);
      }
    }
    if (cursor().id != Cursor.NO_ID) {
      writeFirstLabel(session);
      cursor().writeBegin(session);
    }
    session.fence();
    writing = NONE;
    session.endStep();
  }

  /** Flushes the worker's block, with all that is to ride on the fence of its next record. */
  void flushHead(Session session) {
    session.flush(block, Block.size(Block.header(SHAPE)));
  }

  private void layOut(Session session, Label label) {
    byte[] path = Texts.encode(label.path());
    long labelBlock = session.allocate(Block.header(Label.SHAPE, path.length), path, true);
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
    noteWitness();
    session.medium().store(cursor().witnessAddress(), cursor().witness);
  }

  private void noteWitness() {
    if (newest > cursor().begin) {
      cursor().witness = newest;
    }
  }
}
