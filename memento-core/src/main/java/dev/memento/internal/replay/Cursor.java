package dev.memento.internal.replay;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Checksum;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Session;
import java.util.Map;

/**
 * Which operation a worker is at: four words in its block, mirrored in ordinary memory. Successive
 * operations use two of these in turn.
 *
 * <pre>
 * | id | begin stamp | seal | witness |
 * </pre>
 *
 * <p>The seal is a checksum of the first two words and the operation's status. It commits the
 * beginning, and by changing, the end.
 *
 * <p>The witness is the stamp of a record that was durably taken when the word was stored, or 0. So
 * it is true whenever it persists, and a journal that has no record that late is damaged, not torn.
 */
final class Cursor {
  /** How far an operation has got. */
  enum Status {
    UNFINISHED(1),
    FINISHED(2),
    ABANDONED(3);

    private final long code;

    Status(long code) {
      this.code = code;
    }
  }

  static final int WORDS = 4;
  static final long NO_ID = -1;

  private final long address;

  long id = NO_ID;
  long begin;
  long witness;

  private long statusCode = Status.FINISHED.code; // See Gate on storing references.

  /** Mirrors the first or second cursor of the worker whose block is at {@code block}. */
  Cursor(long block, int index) {
    address = Block.word(block, 1 + index * WORDS);
  }

  void setStatus(Status status) {
    statusCode = status.code;
  }

  boolean isUnfinished() {
    return statusCode == Status.UNFINISHED.code;
  }

  boolean isAbandoned() {
    return statusCode == Status.ABANDONED.code;
  }

  void writeBegin(Session session) {
    session.medium().storeFour(address, id, begin, seal(), witness);
    session.flush(address, 3 * Long.BYTES);
  }

  void writeEnd(Session session) {
    session.medium().storeFour(address, id, begin, seal(), witness);
    session.flush(sealAddress(), 2 * Long.BYTES);
  }

  /** Loads the cursor; returns false if it is torn. An empty or torn one has no id. */
  boolean read(Medium medium) {
    id = medium.load(address);
    begin = medium.load(address + 8);
    long seal = medium.load(sealAddress());
    for (Status candidate : Status.values()) {
      if (seal == seal(candidate.code)) {
        setStatus(candidate);
        return true;
      }
    }
    boolean empty = (id | begin | seal) == 0;
    id = NO_ID;
    begin = 0;
    return empty;
  }

  /** Adds the stores that make a torn cursor empty. */
  void erase(Map<Long, Long> stores) {
    for (long word = address; word <= sealAddress(); word += Long.BYTES) {
      stores.put(word, 0L);
    }
  }

  long sealAddress() {
    return address + 16;
  }

  long witnessAddress() {
    return address + 24;
  }

  long seal() {
    return seal(statusCode);
  }

  private long seal(long code) {
    return (Checksum.share(0, id) + Checksum.share(1, begin) + Checksum.share(2, code)) | 1;
  }
}
