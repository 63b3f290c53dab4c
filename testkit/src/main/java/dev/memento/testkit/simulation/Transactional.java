package dev.memento.testkit.simulation;

import dev.memento.testkit.history.Attempt;
import java.util.Map;

/** A scenario's subject that reports its transactions, so that each run is checked for opacity. */
public interface Transactional {
  /** What a run offers to such a subject. */
  interface Watch {
    /** Records that the calling thread begins to run a body. */
    Attempt begin();

    /**
     * Lets other threads run, before an access to a lock in ordinary memory. No fault strikes here
     * and nothing is thrown, so a dying thread still releases its locks.
     */
    void beforeLockAccess();

    /** Ends the current or next pause of a thread. */
    void wake(Thread thread);
  }

  /** Returns the allocated locations and their values after the set-up. */
  Map<?, Long> initial();

  /** Has the subject, which was just opened, report to {@code watch}. */
  void reportTo(Watch watch);
}
