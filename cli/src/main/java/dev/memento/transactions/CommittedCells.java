package dev.memento.transactions;

import static dev.memento.cli.walk.Blocks.offset;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Walk;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;

/**
 * A set's cells with its latest {@link Log} on top, as opening the set would leave them. A closed
 * pool may need that too, if the set has not been opened since a crash.
 */
final class CommittedCells {
  private static final int LATEST = 0;
  private static final int LENGTH = 0;
  private static final long NO_LOG = 0x106106;
  private static final String LAST_TRANSACTION = "perhaps changes of the last transaction";

  private final Walk walk;
  private final Blocks blocks;
  private final LongIndex changes = new LongIndex();

  /** Reads the log of a root that has been entered. */
  CommittedCells(Walk walk, long root) {
    this.walk = walk;
    blocks = walk.blocks();
    walk.part(root, () -> LAST_TRANSACTION, () -> readLog(root));
  }

  long read(long block, int cell) {
    int position = changes.find(block, cell);
    return position == LongIndex.ABSENT ? blocks.read(block, cell) : changes.value(position);
  }

  /** Enters the block that a cell links to, which must have this shape; returns the link. */
  long follow(long block, int cell, Shape shape) {
    long link = read(block, cell);
    if (Word.tag(link) != 0) {
      throw walk.damage(offset(block, cell), "a link has a tag");
    }
    return walk.enter(offset(block, cell), link, shape);
  }

  /** Enters what the log has freed, and checks that it changes only the set. Call it last. */
  void checkLog() {
    boolean allIsReached = !walk.isDamaged();
    for (int i = 0; i < changes.size(); i++) {
      long block = changes.first(i);
      if (changes.second(i) == Log.FREE
          && walk.check(!walk.hasEntered(block), offset(block), "the log frees a block in use")) {
        walk.enterRoot(block, blocks.shape(block));
      }
    }
    for (int i = 0; allIsReached && i < changes.size(); i++) {
      long block = changes.first(i);
      walk.check(walk.hasEntered(block), offset(block), "the log changes a block outside its set");
    }
  }

  private void readLog(long root) {
    long log = blocks.read(root, LATEST);
    if (log == NO_LOG) {
      return;
    }
    int length = blocks.isIntact(log) ? blocks.shape(log).cells() / 2 : 0;
    walk.follow(root, LATEST, new Shape(2 * length, 0, 1));
    walk.check(
        length > 0 && blocks.field(log, LENGTH) == length,
        offset(log),
        "the length of the log is overwritten");
    for (int i = 0; i < length; i++) {
      int cell = 2 * i;
      walk.part(log, () -> LAST_TRANSACTION, () -> readEntry(log, cell));
    }
  }

  private void readEntry(long log, int at) {
    long target = blocks.read(log, at);
    int cell = Word.tag(target);
    if (!blocks.isIntact(target) || (cell != Log.FREE && cell >= blocks.shape(target).cells())) {
      throw walk.damage(offset(log, at), "an entry of the log names no cell");
    }
    changes.put(Word.withTag(target, 0), cell, blocks.read(log, at + 1));
  }
}
