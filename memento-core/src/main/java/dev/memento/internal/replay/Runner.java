package dev.memento.internal.replay;

import dev.memento.internal.session.Calls.Scope;
import dev.memento.internal.session.Gate;
import dev.memento.internal.session.Headroom;
import dev.memento.internal.session.Session;
import dev.memento.internal.session.Sessions;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs one worker's operations, one at a time, for whoever holds its name. It checks their ids,
 * lends them a session, and tidies up after those that fail.
 */
public final class Runner {
  /**
   * An operation's body, handed what it works on.
   *
   * @param <S> the object whose method it is
   * @param <A> its argument
   * @param <R> its result
   * @param <X> the checked exception it may throw
   */
  @FunctionalInterface
  public interface Body<S, A, R extends @Nullable Object, X extends Exception> {
    /** Runs the body. */
    R run(S self, Operation operation, A argument) throws X;
  }

  /** One holder's right to the worker's name. */
  public static final class Lease {
    private final boolean outlivesThreads;
    private volatile Thread lastUser = Thread.currentThread();
    private volatile boolean returned;

    private Lease(boolean outlivesThreads) {
      this.outlivesThreads = outlivesThreads;
    }

    /** Lets the name be taken again, once no operation is running. */
    public void giveBack() {
      returned = true;
    }

    private boolean isHeld() {
      return !returned && (outlivesThreads || lastUser.isAlive());
    }
  }

  private final Journal journal;
  private final Sessions sessions;
  private final Target noStructure;
  private final Gate busy = new Gate();
  private volatile @Nullable Lease lease;

  /** The latest operation's session, which the next will ask for first. */
  private @Nullable Session session;

  /** Whether that is the running operation's, or still reserved by one that is not yet mended. */
  private boolean holdsSession;

  private @Nullable Operation operation;

  /** Whether the latest call got as far as waiting for the medium. */
  private boolean confirmed = true;

  /** Creates the runner of a journal. */
  public Runner(Journal journal, Sessions sessions) {
    this.journal = journal;
    this.sessions = sessions;
    noStructure = new Target(sessions, 0, "", 0);
    busy.release();
  }

  /**
   * Takes the name, unless it is held.
   *
   * @param outlivesThreads whether to keep it even when the thread that used it last has ended
   */
  public Lease lease(boolean outlivesThreads) {
    Headroom.check();
    checkVacant(); // First, so that a refusal does not get in the holder's way.
    occupy();
    try {
      checkVacant();
      Lease taken = new Lease(outlivesThreads);
      if (holdsSession) {
        leave(enter());
      }
      lease = taken;
      return taken;
    } finally {
      busy.release();
    }
  }

  /** Starts, resumes or replays the operation {@code id}. */
  public <S, A, R extends @Nullable Object, X extends Exception> R run(
      Lease holder, long id, Body<S, A, R, X> body, S self, A argument) throws X {
    use(holder);
    try {
      checkId(id);
      R result = execute(enter(), id, body, self, argument);
      confirm();
      return result;
    } catch (Throwable failure) {
      mendAfter(failure);
      sessions.calls().syncBeforeThrow(failure);
      throw failure;
    } finally {
      busy.release();
    }
  }

  /** Gives up the unfinished operation, if there is one. */
  public void abandon(Lease holder) {
    use(holder);
    try {
      Session entered = enter();
      if (journal.cursor().isUnfinished()) {
        journal.end(entered, true);
      }
      leave(entered);
      confirm();
    } catch (Throwable failure) {
      mendAfter(failure);
      throw failure;
    } finally {
      busy.release();
    }
  }

  /** Returns the id of the latest operation, or -1. */
  public long latestId(Lease holder) {
    checkConfirmed(holder);
    return journal.cursor().id;
  }

  /** Returns whether the latest operation is neither finished nor abandoned. */
  public boolean hasUnfinished(Lease holder) {
    checkConfirmed(holder);
    return journal.cursor().isUnfinished();
  }

  /** Returns the id of an unfinished operation that no thread is running, or -1. For any thread. */
  public long waitingId() {
    Cursor latest = journal.cursor();
    long id = latest.id;
    boolean unfinished = latest.isUnfinished();
    VarHandle.acquireFence(); // It was waiting if it is unfinished before and after an idle moment.
    boolean idle = !busy.isOccupied();
    return unfinished && idle && latest.isUnfinished() && latest.id == id ? id : Cursor.NO_ID;
  }

  /** Returns a number that rises whenever the worker begins an operation or takes a step. */
  public long progress() {
    return journal.newest;
  }

  /** Brings the journal to rest in a pool whose sessions are shut. */
  public void settle() {
    if (holdsSession) {
      journal.mend(Objects.requireNonNull(session));
    }
  }

  @Override
  public String toString() {
    return "Worker \"" + journal.name + '"';
  }

  private <S, A, R extends @Nullable Object, X extends Exception> R execute(
      Session entered, long id, Body<S, A, R, X> body, S self, A argument) throws X {
    if (id > journal.cursor().id) {
      journal.begin(entered, id);
    }
    Operation running = open(entered);
    R result;
    Scope outer = sessions.calls().moveTo(Scope.OPERATION);
    try {
      entered.park();
      result = body.run(self, running, argument);
      running.checkComplete();
    } finally {
      running.close();
      sessions.calls().moveTo(outer);
    }
    entered.resume();
    if (journal.cursor().isUnfinished()) {
      journal.end(entered, false);
    }
    leave(entered);
    return result;
  }

  private Operation open(Session entered) {
    Operation reused = operation;
    if (reused == null) {
      reused = new Operation(journal, entered, noStructure);
      operation = reused;
    }
    reused.open(entered);
    return reused;
  }

  /** Returns a session that the caller is inside of, with the journal mended. */
  private Session enter() {
    if (holdsSession) {
      return reenter(Objects.requireNonNull(session));
    }
    Session borrowed = sessions.borrow(session);
    if (session != borrowed) { // See Gate on storing references.
      session = borrowed;
    }
    holdsSession = true;
    return borrowed;
  }

  private Session reenter(Session kept) {
    kept.resume();
    boolean mended = false;
    try {
      if (journal.request != null) {
        journal.request.withdraw();
        journal.request = null;
      }
      journal.mend(kept);
      mended = true;
      return kept;
    } finally {
      if (!mended) {
        kept.park();
      }
    }
  }

  private void leave(Session entered) {
    holdsSession = false;
    entered.release();
  }

  /** If mending fails too, the session stays reserved for the next holder or for closing. */
  private void mendAfter(Throwable failure) {
    if (!holdsSession) {
      return;
    }
    Objects.requireNonNull(session).park();
    try {
      if (sessions.isOpen()) {
        leave(enter());
      }
    } catch (RuntimeException | Error second) {
      if (second != failure) {
        failure.addSuppressed(second);
      }
    }
  }

  private void checkId(long id) {
    Cursor latest = journal.cursor();
    if (id < 0) {
      throw new IllegalArgumentException(this + " cannot run operation " + id + ": ids start at 0");
    }
    if (id != latest.id && latest.isUnfinished()) {
      throw new IllegalStateException(
          "%s cannot run operation %d while operation %d is unfinished; resume or abandon that"
              .formatted(this, id, latest.id));
    }
    if (id < latest.id || (id == latest.id && latest.isAbandoned())) {
      throw new IllegalStateException(
          "%s cannot run operation %d: its latest is %d%s, and ids must rise"
              .formatted(this, id, latest.id, latest.isAbandoned() ? ", which was abandoned" : ""));
    }
  }

  private void check(Lease holder) {
    sessions.checkOpen();
    if (holder.returned || holder != lease) {
      throw new IllegalStateException(this + " is closed");
    }
  }

  private void checkVacant() {
    Lease held = lease;
    if (held != null && held.isHeld()) {
      throw new IllegalStateException(
          this + " is held by thread \"" + held.lastUser.getName() + "\"; close it first");
    }
  }

  private void use(Lease holder) {
    Headroom.check();
    check(holder);
    if (holder.lastUser != Thread.currentThread()) {
      holder.lastUser = Thread.currentThread();
    }
    occupy();
    confirmed = false;
  }

  private void confirm() {
    sessions.calls().syncBeforeReturn();
    confirmed = true;
  }

  /** The journal's mirror must not vouch for an operation whose thread never saw it durable. */
  private void checkConfirmed(Lease holder) {
    check(holder);
    if (!confirmed) {
      Headroom.check();
      if (holdsSession && busy.takeOver() == null) {
        try {
          leave(enter());
        } finally {
          busy.release();
        }
      }
      sessions.calls().syncBeforeReturn();
    }
  }

  private void occupy() {
    Thread other = busy.takeOver();
    if (other != null) {
      throw new IllegalStateException(
          this
              + " is in use by thread \""
              + other.getName()
              + "\" and runs one operation at a time");
    }
  }
}
