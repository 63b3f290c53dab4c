package dev.memento.internal.replay;

import dev.memento.error.MementoException;
import dev.memento.error.ReplayDivergedException;
import dev.memento.internal.session.Headroom;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.StepMethod;
import dev.memento.lowlevel.Structure;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The current run of a worker's operation: it replays the recorded steps, checking that they are
 * the same ones, and then goes live. One object serves all the worker's runs.
 *
 * <p>{@code time} is the stamp of the last step passed. A label whose record is later than that is
 * replayed; any other record is from an earlier iteration or operation. A loop's head thus takes a
 * replay straight to the last iteration.
 *
 * <p>The <i>route</i> is the list of labels that a replay would pass if the crash came now. A step
 * at a label already on it is a loop come round: it cuts the route back to that label and inherits
 * its predecessor. So each record names exactly the one that a replay sees before it, and a step
 * that is dropped or moved shows inside loops too.
 */
public final class Operation {
  /** The body of a step that needs more than the public interface offers. */
  @FunctionalInterface
  interface Body<A, R, X extends Exception> {
    R run(RecordedStep step, A argument) throws X;
  }

  final Journal journal;

  /** Carries numbers into a step, so that they are not boxed. */
  final long[] operands = new long[2];

  private final Target noStructure;

  /** That of the latest run; see Gate on storing references. */
  private Session session;

  /** The id of its thread. */
  private long thread;

  /** Odd while a run is under way. */
  private long serial;

  private long time;
  private boolean inStep;
  private @Nullable Throwable failure;

  Operation(Journal journal, Session session, Target noStructure) {
    this.journal = journal;
    this.session = session;
    this.noStructure = noStructure;
  }

  /** Returns the root of the worker's labels. */
  public Label root() {
    return journal.root;
  }

  /** Returns an odd number that no other run of this worker has. */
  public long serial() {
    return serial;
  }

  /** Takes or replays a step on a structure. */
  public <S, A, B, R, X extends Exception> @Nullable R step(
      Label label,
      Structure structure,
      String name,
      StepMethod<S, A, B, R, X> method,
      S self,
      @Nullable A first,
      @Nullable B second)
      throws X {
    Objects.requireNonNull(name, "name");
    if (!(structure instanceof Target target) || target.sessions != noStructure.sessions) {
      checkUsable();
      throw fail(new IllegalArgumentException(structure.name() + " is not in this worker's pool"));
    }
    session.medium().stepBegins();
    return run(label, target, name, method, self, first, second);
  }

  /** Throws unless the caller is the body of the run with that serial, which has not ended. */
  public void checkCurrent(long itsSerial) {
    if (itsSerial != serial || thread != Thread.currentThread().getId()) {
      throw new IllegalStateException(
          "A memento is valid only during its operation, on that operation's thread");
    }
  }

  @SuppressWarnings(
      "memento") // The rules for a checkpoint's body are checked where that is written.
  <A, R, X extends Exception> R checkpoint(Label label, String name, Body<A, R, X> body, A argument)
      throws X {
    StepMethod<Body<A, R, X>, A, Void, R, X> method =
        (it, step, given, none) -> it.run((RecordedStep) step, Objects.requireNonNull(given));
    return Objects.requireNonNull(run(label, noStructure, name, method, body, argument, null));
  }

  /** Begins a run on the calling thread. */
  void open(Session entered) {
    if (session != entered) {
      session = entered;
    }
    thread = Thread.currentThread().getId();
    serial = (serial | 1) + 2;
    time = journal.cursor().begin;
    inStep = false;
    failure = null;
    journal.route.clear();
  }

  /** Returns whether a step has a record, and throws if it has none but should, or another's. */
  boolean replays(RecordedStep step) {
    Entry record = step.label.latest();
    if (record.stamp <= time) {
      if (time < journal.newest || !journal.cursor().isUnfinished()) {
        throw diverged(step + " is a step that the earlier run did not take there");
      }
      return false;
    }
    if (record.predecessor != time) {
      throw diverged(step + " was recorded after another step, which is missing or moved");
    }
    if (Signature.nameHash(record.signature) != Signature.nameHash(step.signature())) {
      throw diverged(step + " was recorded as another kind of step");
    }
    if (Signature.structureId(record.signature) != step.target.id) {
      throw diverged(step + " was recorded on another structure");
    }
    if (record.arguments != step.arguments) {
      throw diverged(step + " was recorded with other arguments");
    }
    passed(step.label);
    return true;
  }

  /** Returns the stamp that a replay will be at when it reaches a new record at {@code label}. */
  long predecessorOf(Label label) {
    return isOnRoute(label) ? label.latest().predecessor : time;
  }

  /** Moves on to the latest record of {@code label}. */
  void passed(Label label) {
    if (isOnRoute(label)) {
      journal.route.truncate(label.place + 1);
    } else {
      label.place = journal.route.size();
      journal.route.add(label.number);
    }
    time = label.latest().stamp;
  }

  /** Throws unless the body, which has returned, may finish the operation. */
  void checkComplete() {
    checkUsable();
    if (time < journal.newest) {
      throw diverged("it returned before the recorded step at " + journal.root.firstAfter(time));
    }
  }

  void close() {
    serial &= ~1L;
  }

  private <S, A, B, R, X extends Exception> @Nullable R run(
      Label label,
      Target target,
      String name,
      StepMethod<S, A, B, R, X> method,
      S self,
      @Nullable A first,
      @Nullable B second)
      throws X {
    checkUsable();
    checkHeadroom();
    RecordedStep step = stepAt(label, target);
    step.reopen(target, session, name);
    inStep = true;
    try {
      session.resume();
      if (journal.isWriting()) {
        passed(journal.confirm(session));
        session.endStep();
      }
      step.begin();
      R result = method.run(self, step, first, second);
      step.checkConcluded();
      checkNotFailed();
      if (!step.isProvisional()) {
        session.endStep();
      }
      return result;
    } catch (Throwable thrown) {
      fail(thrown);
      throw thrown;
    } finally {
      inStep = false;
      session.park();
      step.end();
    }
  }

  private RecordedStep stepAt(Label label, Target target) {
    RecordedStep step = label.step;
    if (step == null) {
      step = new RecordedStep(this, session, label, target);
      label.step = step;
    }
    return step;
  }

  private boolean isOnRoute(Label label) {
    return label.place < journal.route.size() && journal.route.get(label.place) == label.number;
  }

  private void checkUsable() {
    checkNotFailed();
    if (inStep) {
      throw fail(
          new IllegalStateException(
              "A step cannot be taken inside another, since a replay skips the outer one's body"));
    }
  }

  private void checkHeadroom() {
    try {
      Headroom.check();
    } catch (StackOverflowError overflow) {
      failure = overflow; // There may be no room to call fail.
      throw overflow;
    }
  }

  private void checkNotFailed() {
    if (failure != null) {
      rethrow(failure);
    }
  }

  private static void rethrow(Throwable failure) {
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (failure instanceof Error error) {
      throw error;
    }
    throw new MementoException("A step failed, which fails this run of the operation", failure);
  }

  private <T extends Throwable> T fail(T thrown) {
    if (failure == null) {
      failure = thrown;
    }
    return thrown;
  }

  private ReplayDivergedException diverged(String how) {
    return fail(
        new ReplayDivergedException(
            "Operation %d of worker \"%s\" does not replay as recorded: %s"
                .formatted(journal.cursor().id, journal.name, how)));
  }
}
