package dev.memento.internal.pool;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.BlockChecks;
import dev.memento.internal.heap.BlockSet;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.heap.Space;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.pool.PoolImage.Fault;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/**
 * Finds a pool's names past damage: along their lists and, where those break, all over the heap.
 */
final class NameSearch {
  private static final Kind UNKNOWN = new Kind("unknown", 0, "unknown");

  private final PoolImage image;
  private final Medium medium;
  private final Space space;
  private final BlockChecks checks;
  private final Consumer<Fault> faults;
  private final BlockSet seen = new BlockSet();
  private boolean broken;

  NameSearch(PoolImage image, Consumer<Fault> faults) {
    this.image = image;
    medium = image.medium();
    space = image.space();
    this.faults = faults;
    checks = new BlockChecks(medium, space);
  }

  /**
   * Returns the entries of the list in a cell of the roots. One whose texts are damaged has an
   * empty name, since its root may still lead to something. No damaged one has a schema, as that
   * may have been revised.
   */
  List<Name> follow(int list) {
    List<Name> names = new ArrayList<>();
    Set<String> texts = new HashSet<>();
    long cell = Block.word(Header.ROOTS, list);
    for (long link = linkIn(cell); link != Name.END; link = linkIn(cell)) {
      long block = Block.address(link);
      if (!Word.isReference(link) || !isEntry(block) || !seen.add(block)) {
        String what = list == Header.WORKERS ? "workers" : "collections";
        report(
            cell,
            "the list of " + what + " is broken at this link",
            "any name that a search misses");
        broken = true;
        break;
      }
      Name name = read(link);
      if (!name.text().isEmpty() && !texts.add(name.text())) {
        report(block, "the name \"" + name.text() + "\" is listed twice", "which one is current");
      }
      names.add(name);
      cell = Block.word(block, Name.NEXT);
    }
    return names;
  }

  /** Returns whether a list that was followed broke off before its end. */
  boolean isBroken() {
    return broken;
  }

  /** Returns the intact entries that a break has cut off; among them may be dropped ones. */
  List<Name> scan(LongPredicate mayBeInUse) {
    List<Name> names = new ArrayList<>();
    long end = Chunks.bytes(space.limit());
    for (long block = Chunks.bytes(space.first()); block < end; block += BlockSet.GRAIN) {
      if (isEntry(block) && !seen.contains(block) && mayBeInUse.test(block)) {
        intact(Block.reference(block)).ifPresent(names::add);
      }
    }
    return names;
  }

  private long linkIn(long cell) {
    return image.tryValueOf(cell).orElse(Word.NULL);
  }

  private boolean isEntry(long block) {
    return checks.objection(block) == null && Block.hasShape(medium.load(block), Name.SHAPE);
  }

  private Optional<Name> intact(long entry) {
    long block = Block.address(entry);
    try {
      return checks.isIntact(block) ? Optional.of(Name.read(medium, entry)) : Optional.empty();
    } catch (PoolCorruptException overwritten) {
      return Optional.empty();
    }
  }

  private Name read(long entry) {
    return intact(entry).orElseGet(() -> remainsOf(entry));
  }

  private Name remainsOf(long entry) {
    long block = Block.address(entry);
    Name name = uncheckedName(entry, medium.load(Block.word(block, Name.ROOT)));
    String which = name.text().isEmpty() ? "a name" : "the name \"" + name.text() + '"';
    report(
        block,
        "the entry of " + which + " is overwritten",
        "its schema, and perhaps its name and its root");
    return name;
  }

  private Name uncheckedName(long entry, long root) {
    long block = Block.address(entry);
    try {
      if (checks.isIntact(block)) {
        byte[] texts = Block.checkedPayload(medium, block, Name.SHAPE, "the name");
        return Name.of(entry, texts, 0, root, Optional.of(UNKNOWN.schema()));
      }
    } catch (PoolCorruptException | IllegalArgumentException | IndexOutOfBoundsException noTexts) {
      // A stray link has led to a block that only has an entry's shape.
    }
    return new Name(entry, "", UNKNOWN, 0, root);
  }

  private void report(long offset, String problem, String cost) {
    faults.accept(new Fault(new Finding(offset, problem), cost));
  }
}
