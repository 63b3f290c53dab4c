package dev.memento.lowlevel;

import java.util.List;

/**
 * Serves many threads' {@linkplain Step#combine requests} with one commit, on whichever of those
 * threads gets the lock. They share its fences, and in return wait for it: a structure built on
 * this is not lock-free. A thread that dies while serving blocks nobody. A crash leaves all of a
 * batch's answers, with its commit, or none of them.
 */
@FunctionalInterface
public interface Combiner {
  /** The number of independent locks that a structure has for combiners. */
  int LANES = 2;

  /** One thread's request. Not for implementing: methods may be added. */
  interface Request {
    /** Returns the number that the requester gave. */
    long code();

    /** Returns the bytes that the requester gave. */
    byte[] argument();

    /**
     * Makes this request part of the coming commit, with this result.
     *
     * @param block a guarded block that only this combiner can unlink, or {@link Word#NULL}
     */
    void answer(long value, long block);

    /** Says that there is nothing to do for this request. Void if the batch also commits. */
    void decline();
  }

  /**
   * What a request was answered with.
   *
   * @param value the answer's value
   * @param payload that of the answer's block; empty if it had none. The array is the requester's
   *     to keep, and {@code equals} compares it by identity.
   */
  @SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
  record Answer(long value, byte[] payload) {}

  /**
   * Answers some of {@code requests} and then calls {@link Step#commit} once, whose own value and
   * result block are ignored; or declines some and does not commit. Requests that are left, and all
   * of them if the commit fails, come again. Each call should settle at least the first. It may
   * swing, but not swap, wait or make a request.
   */
  void serve(Step step, List<Request> requests);
}
