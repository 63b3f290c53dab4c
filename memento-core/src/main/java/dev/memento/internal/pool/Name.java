package dev.memento.internal.pool;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Checksum;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.replay.Target;
import dev.memento.internal.replay.Texts;
import dev.memento.internal.session.Claims;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One entry of a {@link Catalog}.
 *
 * <pre>
 * block  | header | next entry | root | revision | count (a hint) | id | checksum | four {@link Texts} |
 * </pre>
 *
 * <p>The texts are the name, and the kind's algorithm, version and first schema, which a {@link
 * Revision} may have replaced. The count is the structure's as of a clean close.
 *
 * @param entry a reference to the entry's block
 * @param text the name that the user gave
 * @param kind what it names, with the schema that it had when it was read
 * @param id a number that no other entry has had; records name a structure by it
 * @param root a reference to the root block
 */
@SuppressWarnings("memento") // It serves only the catalog's steps, which nothing replays.
public record Name(long entry, String text, Kind kind, long id, long root) {
  static final Shape SHAPE = new Shape(3, 1, 2);
  static final int NEXT = 0;
  static final int ROOT = 1;
  static final int REVISION = 2;

  /** The scalar that ends a list. It is not null, so that a zeroed link cannot hide entries. */
  static final long END = 0x2E646E6520656874L; // "the end."

  private static final int ID = 0;
  private static final int CHECKSUM = 1;

  /** Allocates an entry that is in no list yet. */
  static long allocate(Step step, String text, Kind kind, long id, long root) {
    byte[] payload =
        Texts.encode(
            List.of(text, kind.algorithm(), Integer.toString(kind.version()), kind.schema()));
    long entry = step.allocate(SHAPE, payload);
    step.initializeCell(entry, ROOT, root);
    step.initializeCell(entry, REVISION, Revision.NONE);
    step.initializeField(entry, ID, id);
    step.initializeField(entry, CHECKSUM, checksum(payload, id, root));
    return entry;
  }

  /** Reads an entry of an open pool. */
  static Name read(Step step, long entry) {
    return of(
        entry,
        step.payload(entry),
        step.field(entry, ID),
        step.read(entry, ROOT),
        Revision.read(step, entry));
  }

  /** Reads and checks one entry of a pool in which no thread is running. */
  static Name read(Medium medium, long entry) {
    long block = Block.address(entry);
    byte[] payload = Block.checkedPayload(medium, block, SHAPE, "the name");
    long id = medium.load(field(block, ID));
    long root = medium.load(Block.word(block, ROOT));
    if (medium.load(field(block, CHECKSUM)) != checksum(payload, id, root)) {
      throw overwritten(medium, entry);
    }
    try {
      return of(entry, payload, id, root, Revision.read(medium, entry, id));
    } catch (IllegalArgumentException malformed) {
      throw overwritten(medium, entry);
    }
  }

  /** Reads and checks the entries that a cell leads to, in a pool that is being opened. */
  static List<Name> readAll(Medium medium, long cell) {
    List<Name> names = new ArrayList<>();
    Set<Long> ids = new HashSet<>();
    long lastId = Claims.peek(medium, Block.word(Header.ROOTS, Header.LAST_ID));
    for (long entry = follow(medium, cell); entry != END; ) {
      Name name = read(medium, entry);
      if (!ids.add(name.id)) {
        throw overwritten(medium, entry);
      } else if (name.id > lastId || lastId > Target.MAX_ID) {
        throw new PoolCorruptException(
            medium.name() + " is damaged: the count of names in its table of roots is overwritten");
      }
      names.add(name);
      entry = follow(medium, Block.word(Block.address(entry), NEXT));
    }
    return names;
  }

  /** Stores the checksum of an entry whose root has moved. */
  static void reseal(Medium medium, long entry) {
    long block = Block.address(entry);
    byte[] payload = Block.checkedPayload(medium, block, SHAPE, "the name");
    long root = medium.load(Block.word(block, ROOT));
    medium.store(field(block, CHECKSUM), checksum(payload, medium.load(field(block, ID)), root));
  }

  long savedCount(Medium medium) {
    return medium.load(countAddress());
  }

  void saveCount(Medium medium, long count) {
    medium.store(countAddress(), count);
  }

  private static long follow(Medium medium, long cell) {
    long link = Claims.peek(medium, cell);
    if (link != END && !Word.isReference(link)) {
      throw new PoolCorruptException(
          "%s is damaged: the link at offset %d, in its list of names, is overwritten"
              .formatted(medium.name(), cell));
    }
    return link;
  }

  private static PoolCorruptException overwritten(Medium medium, long entry) {
    return new PoolCorruptException(
        medium.name()
            + " is damaged: the name at offset "
            + Block.address(entry)
            + " is overwritten");
  }

  private static long field(long block, int field) {
    return Block.word(block, SHAPE.cells() + SHAPE.hints() + field);
  }

  private long countAddress() {
    return Block.word(Block.address(entry), SHAPE.cells());
  }

  private static long checksum(byte[] payload, long id, long root) {
    return Checksum.add(Checksum.add(Checksum.add(Checksum.SEED, id), root), payload);
  }

  static Name of(long entry, byte[] payload, long id, long root, Optional<String> revision) {
    List<String> texts = Texts.decode(payload);
    if (texts.size() != 4) {
      throw new IllegalArgumentException("A name has four texts, not " + texts.size());
    }
    Kind kind =
        new Kind(texts.get(1), Integer.parseInt(texts.get(2)), revision.orElse(texts.get(3)));
    return new Name(entry, texts.get(0), kind, id, root);
  }
}
