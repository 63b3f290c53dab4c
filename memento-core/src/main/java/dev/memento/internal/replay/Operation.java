package dev.memento.internal.replay;

import dev.memento.error.MementoException;
import dev.memento.error.ReplayDivergedException;
import dev.memento.internal.session.Headroom;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.StepBody;
import dev.memento.lowlevel.Structure;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One run of a worker's operation: it replays the recorded steps, checking that they are the same
 * ones, and then goes live.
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
  interface Body<R extends @Nullable Object, X extends Exception> {
    R run(RecordedStep step) throws X;
  }

  final Journal journal;

  private final Session session;
  private final Target noStructure;
  private @Nullable Thread thread = Thread.currentThread();
  private long time;
  private boolean inStep;
  private @Nullable Throwable failure;

  Operation(Journal journal, Session session, Target noStructure) {
    this.journal = journal;
    this.session = session;
    this.noStructure = noStructure;
    time = journal.cursor.begin;
    journal.route.clear();
  }

  /** Returns the root of the worker's labels. */
  public Label root() {
    return journal.root;
  }

  /** Takes or replays a step on a structure. */
  public <R extends @Nullable Object, X extends Exception> R step(
      Label label, Structure structure, String name, StepBody<R, X> body) throws X {
    Objects.requireNonNull(name, "name");
    if (!(structure instanceof Target target) || target.sessions != noStructure.sessions) {
      checkUsable();
      throw fail(new IllegalArgumentException(structure.name() + " is not in this worker's pool"));
    }
    session.medium().stepBegins();
    return run(label, target, name, body::run);
  }

  /** Throws unless the caller is this operation's body, and that has not ended. */
  public void checkCurrent() {
    if (thread != Thread.currentThread()) {
      throw new IllegalStateException(
          "A memento is valid only during its operation, on that operation's thread");
    }
  }

  <R extends @Nullable Object, X extends Exception> R checkpoint(
      Label label, String name, Body<R, X> body) throws X {
    return run(label, noStructure, name, body);
  }

  /** Returns whether a step has a record, and throws if it has none but should, or another's. */
  boolean replays(RecordedStep step) {
    Entry record = step.label.latest;
    if (record.stamp <= time) {
      if (time < journal.newest || !journal.cursor.isUnfinished()) {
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
    return isOnRoute(label) ? label.latest.predecessor : time;
  }

  /** Moves on to the latest record of {@code label}. */
  void passed(Label label) {
    List<Label> route = journal.route;
    if (isOnRoute(label)) {
      route.subList(label.place + 1, route.size()).clear();
    } else {
      label.place = route.size();
      route.add(label);
    }
    time = label.latest.stamp;
  }

  /** Throws unless the body, which has returned, may finish the operation. */
  void checkComplete() {
    checkUsable();
    if (time < journal.newest) {
      throw diverged("it returned before the recorded step at " + journal.root.firstAfter(time));
    }
  }

  void close() {
    thread = null;
  }

  private <R extends @Nullable Object, X extends Exception> R run(
      Label label, Target target, String name, Body<R, X> body) throws X {
    checkUsable();
    checkHeadroom();
    RecordedStep step = new RecordedStep(this, session, label, target, name);
    inStep = true;
    try {
      session.resume();
      step.begin();
      R result = body.run(step);
      step.checkConcluded();
      checkNotFailed();
      session.endStep();
      return result;
    } catch (Throwable thrown) {
      fail(thrown);
      throw thrown;
    } finally {
      inStep = false;
      session.park();
      step.close();
    }
  }

  private boolean isOnRoute(Label label) {
    return label.place < journal.route.size() && journal.route.get(label.place) == label;
  }

  private void checkUsable() {
    checkCurrent();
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
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (failure instanceof Error error) {
      throw error;
    } else if (failure != null) {
      throw new MementoException("A step failed, which fails this run of the operation", failure);
    }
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
                .formatted(journal.cursor.id, journal.name, how)));
  }
}
