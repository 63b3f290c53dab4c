package dev.memento.internal.replay;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Checksum;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Combiner;
import dev.memento.lowlevel.Word;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A detectable step: it either finds its record at its label, or leaves one there.
 *
 * <p>Where fences are dear, its commit is <i>provisional</i>: installed, and so seen and helped by
 * other threads, but not yet made durable by this one. The fence comes when the step is used again,
 * when the next begins, or with the operation's end. Until then the worker is like one that was
 * preempted after its CAS, except that its body, which can tell nobody, runs on.
 */
@SuppressWarnings("memento") // It is what the rules for steps rest on.
final class RecordedStep extends BlockStep {
  // The stages. They are numbers for the reason that Gate gives.
  private static final int CLOSED = 0;
  private static final int DECLARING = 1;
  private static final int LIVE = 2;
  private static final int REPLAYED = 3;
  private static final int PROVISIONAL = 4;
  private static final int TAKEN = 5;

  final Label label;
  String name = "";
  long arguments;

  private final Operation operation;
  private final Journal journal;
  private final boolean sharesFences;
  private int stage;

  RecordedStep(Operation operation, Session session, Label label, Target target) {
    super(target, session);
    this.operation = operation;
    this.label = label;
    journal = operation.journal;
    sharesFences = medium.persistence().hasDearFences();
  }

  /** Readies the step for a body. */
  @SuppressWarnings("ReferenceEquality") // Only to save a store.
  void reopen(Target newTarget, Session newSession, String newName) {
    reopen(newTarget, newSession);
    if (name != newName) {
      name = newName;
    }
    arguments = Checksum.SEED;
    stage = DECLARING;
  }

  /** Ends the body's use of this step, leaving a provisional commit to the operation. */
  void end() {
    stage = CLOSED;
    close();
  }

  @Override
  public void argument(long value) {
    checkDeclaring();
    arguments = Checksum.add(arguments, value);
  }

  @Override
  public void argument(byte @Nullable [] encoded) {
    checkDeclaring();
    arguments = encoded == null ? Checksum.add(arguments, -1) : Checksum.add(arguments, encoded);
  }

  @Override
  public void argumentFrom(Buffer encoded) {
    checkDeclaring();
    arguments = Checksum.add(arguments, encoded.array(), encoded.length());
  }

  @Override
  public boolean isProvisional() {
    return stage == PROVISIONAL;
  }

  @Override
  public boolean isRecorded() {
    checkOpen();
    if (stage == DECLARING) {
      stage = operation.replays(this) ? REPLAYED : LIVE;
    }
    return stage != LIVE;
  }

  @Override
  public long recordedValue() {
    return recorded().value;
  }

  @Override
  public long recordedBlock() {
    return recorded().block;
  }

  @Override
  public Optional<Combiner.Answer> combine(
      int lane, Combiner combiner, long code, byte[] argument) {
    Entry entry = fill(0, Word.NULL, 0);
    Request request =
        new Request(target.lane(lane), code, argument, new Request.Owner(journal, entry, session));
    journal.request = request;
    Optional<Combiner.Answer> answer = submit(request, combiner);
    journal.request = null;
    if (answer.isPresent()) {
      accept();
    }
    return answer;
  }

  @Override
  void open(long value, long resultBlock) {
    fill(value, resultBlock, 0);
    if (resultBlock != Word.NULL && session.isUnpublished(Block.address(resultBlock))) {
      session.guardResult(Block.address(resultBlock)); // Once linked, anyone may retire it.
    }
  }

  @Override
  void write(long ticket) {
    label.spare().writePending(session, ticket);
  }

  @Override
  boolean attempt(long block, long expected) {
    if (!sharesFences) {
      if (session.attempt(block, expected)) {
        accept();
      }
    } else if (session.attemptProvisionally(block, expected)) {
      stage = PROVISIONAL;
      setUsable(false);
    }
    return stage != LIVE;
  }

  @Override
  boolean settle() {
    if (stage != PROVISIONAL) {
      return false;
    }
    operation.passed(journal.confirm(session));
    stage = TAKEN;
    setUsable(true);
    return true;
  }

  @Override
  public void record(long value, long resultBlock) {
    checkOpen();
    if (session.isUnpublished(Block.address(resultBlock))) {
      throw new IllegalArgumentException("A record can name only a published block");
    }
    record(value, resultBlock, 0);
  }

  void record(long value, long resultBlock, long flags) {
    fill(value, resultBlock, flags).write(session);
    session.fence();
    accept();
  }

  @Override
  void checkLive() {
    isRecorded();
    if (stage == REPLAYED) {
      throw new IllegalStateException(this + " is being replayed and must not write");
    }
  }

  @Override
  void parkOutside(long nanos) {
    session.shed();
    session.park();
    medium.park(nanos);
    session.resume();
  }

  /** Throws if the body returned without taking the step or asking for its record. */
  void checkConcluded() {
    if (stage == DECLARING || stage == LIVE) {
      throw new IllegalStateException(this + " ended without a commit or a record");
    }
  }

  long signature() {
    return Signature.of(target.id, name);
  }

  @Override
  public String toString() {
    return name + (target.id == 0 ? "" : " on \"" + target.name() + '"') + " at " + label;
  }

  private Entry fill(long value, long resultBlock, long flags) {
    if (isRecorded()) {
      throw new IllegalStateException(this + " has been taken already");
    }
    if (resultBlock != Word.NULL) {
      addressOf(resultBlock);
    }
    Entry entry = journal.open(session, label);
    entry.signature = signature() | flags;
    entry.predecessor = operation.predecessorOf(label);
    entry.arguments = arguments;
    entry.value = value;
    entry.block = resultBlock;
    return entry;
  }

  private void accept() {
    journal.accept(label);
    operation.passed(label);
    stage = TAKEN;
  }

  private Entry recorded() {
    if (!isRecorded()) {
      throw new IllegalStateException(this + " has no record yet");
    }
    return label.latest();
  }

  private void checkDeclaring() {
    checkOpen();
    if (stage != DECLARING) {
      throw new IllegalStateException(this + " must declare its arguments first");
    }
  }
}
