package dev.memento.internal.pool;

import dev.memento.codec.Codec;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.session.Claims;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The schema that has replaced the one that a {@link Name} was created with.
 *
 * <pre>
 * block  | header | the name's id | schema, in {@link Codec#STRING}'s bytes |
 * </pre>
 *
 * <p>The block is immutable, and one durable CAS on the name's cell replaces it. That is done
 * before the structure is handed out, so no value is ever stored that the schema does not describe.
 * A crash leaves the old schema or the new one. Lock-free.
 */
@SuppressWarnings("memento") // It serves only the catalog's steps, which nothing replays.
final class Revision {
  /** What the cell holds at first. It is not null, so that zeroing cannot undo a revision. */
  static final long NONE = 0x2E7465792D746F6EL; // "not-yet."

  private static final Shape SHAPE = new Shape(0, 0, 1);
  private static final int ID = 0;

  private Revision() {}

  /** Returns the revised schema of an entry in an open pool, if it has one. */
  static Optional<String> read(Step step, long entry) {
    return schemaIn(step, step.protect(0, entry, Name.REVISION));
  }

  /** Reads and checks the revised schema of an entry in a pool that is being opened. */
  static Optional<String> read(Medium medium, long entry, long id) {
    long cell = Block.word(Block.address(entry), Name.REVISION);
    long link = Claims.peek(medium, cell);
    if (link == NONE) {
      return Optional.empty();
    }
    if (Word.isReference(link)) {
      byte[] payload = Block.checkedPayload(medium, Block.address(link), SHAPE, "the schema");
      if (medium.load(Block.word(Block.address(link), ID)) == id) {
        return Optional.of(Codec.STRING.decode(payload));
      }
    }
    throw new PoolCorruptException(
        medium.name()
            + " is damaged: the link to a schema, at offset "
            + cell
            + ", is overwritten");
  }

  /** Replaces a name's schema, atomically, by what {@code change} makes of it. */
  static void update(Step step, Name name, UnaryOperator<String> change) {
    while (true) {
      long old = step.protect(0, name.entry(), Name.REVISION);
      String stored = schemaIn(step, old).orElse(name.kind().schema());
      String revised = change.apply(stored);
      if (revised.equals(stored)) {
        return;
      }
      long block = step.allocate(SHAPE, Codec.STRING.encode(revised));
      step.initializeField(block, ID, name.id());
      if (old != NONE) {
        step.retireOnSuccess(old);
      }
      if (step.swap(name.entry(), Name.REVISION, old, block)) { // Linearization point.
        return;
      }
      step.discard(block);
    }
  }

  private static Optional<String> schemaIn(Step step, long block) {
    return block == NONE ? Optional.empty() : Optional.of(Codec.STRING.decode(step.payload(block)));
  }
}
