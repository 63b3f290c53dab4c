package dev.memento.internal.session;

import dev.memento.internal.heap.Limbo;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Flusher;

/**
 * A session's fence, and the work that rides on the next one instead of paying for its own. The
 * lines are flushed only then, since the session may have changed threads in between.
 */
final class Riders {
  private final Flusher flusher;
  private final Limbo limbo;
  private final Longs words = new Longs();
  private final Longs unlinked = new Longs();

  Riders(Flusher flusher, Limbo limbo) {
    this.flusher = flusher;
    this.limbo = limbo;
  }

  /** Has the next fence make a word durable. */
  void addWord(long address) {
    words.add(address);
  }

  /** Has a block retired after the next fence, which makes its unlinking durable. */
  void addUnlinked(long block) {
    unlinked.add(block);
  }

  int unlinkedCount() {
    return unlinked.size();
  }

  void fence() {
    for (int i = 0; i != words.size(); i++) {
      flusher.flush(words.get(i), Long.BYTES);
    }
    flusher.fence();
    words.clear();
    while (!unlinked.isEmpty()) {
      limbo.retire(unlinked.pop());
    }
  }
}
