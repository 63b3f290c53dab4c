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
  Status status = Status.FINISHED;

  /** Mirrors the first or second cursor of the worker whose block is at {@code block}. */
  Cursor(long block, int index) {
    address = Block.word(block, 1 + index * WORDS);
  }

  boolean isUnfinished() {
    return status == Status.UNFINISHED;
  }

  boolean isAbandoned() {
    return status == Status.ABANDONED;
  }

  void writeBegin(Session session) {
    Medium medium = session.medium();
    medium.store(address, id);
    medium.store(address + 8, begin);
    medium.store(sealAddress(), seal(status));
    session.flush(address, 3 * Long.BYTES);
  }

  void writeEnd(Session session) {
    session.medium().store(sealAddress(), seal(status));
    session.flush(sealAddress(), 2 * Long.BYTES); // With the witness.
  }

  /** Loads the cursor; returns false if it is torn. An empty or torn one has no id. */
  boolean read(Medium medium) {
    id = medium.load(address);
    begin = medium.load(address + 8);
    long seal = medium.load(sealAddress());
    for (Status candidate : Status.values()) {
      if (seal == seal(candidate)) {
        status = candidate;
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

  long seal(Status of) {
    return Checksum.add(Checksum.add(Checksum.add(Checksum.SEED, id), begin), of.code) | 1;
  }
}
