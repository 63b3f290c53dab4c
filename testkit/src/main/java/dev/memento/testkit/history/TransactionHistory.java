package dev.memento.testkit.history;

import java.util.ArrayList;
import java.util.List;

/** Records each attempt of each transaction, and crashes, for {@link Opacity}. Not thread-safe. */
public final class TransactionHistory {
  /** The attempts between two crashes, in the order in which they began. */
  final List<List<Attempt>> eras = new ArrayList<>();

  private List<Attempt> era = new ArrayList<>();
  private int time;

  /** Creates an empty history. */
  public TransactionHistory() {
    eras.add(era);
  }

  /** Records that a body begins to run. */
  public Attempt begin(String thread) {
    Attempt attempt = new Attempt(thread, () -> time++);
    era.add(attempt);
    return attempt;
  }

  /** Records a crash of the whole system. No attempt that has begun has any later event. */
  public void crash() {
    era = new ArrayList<>();
    eras.add(era);
  }

  /** Records that the attempts which a thread has ended since the last crash are durable. */
  public void secure(String thread) {
    era.forEach(it -> it.durable |= it.ended != Attempt.NEVER && it.thread.equals(thread));
  }

  /** Records that those which any thread had ended before a time are. */
  void secureBefore(int moment) {
    era.forEach(it -> it.durable |= it.ended < moment);
  }

  int now() {
    return time;
  }
}
