package dev.memento.transactions;

import static dev.memento.cli.walk.Blocks.offset;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Walk;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;

/**
 * A set's cells with the latest of its {@link Log}s on top, as opening the set would leave them. A
 * closed pool may need that too, if the set has not been opened since a crash.
 */
final class CommittedCells {
  private static final String LAST_TRANSACTION = "perhaps changes of the last transaction";

  private final Walk walk;
  private final Blocks blocks;
  private final LongIndex changes = new LongIndex();

  /** The entries of the linked log, which later commits may have outdated. */
  private final LongIndex linked = new LongIndex();

  private int linkedNumber = -1;

  /** Reads the logs of a root that has been entered. */
  CommittedCells(Walk walk, long root) {
    this.walk = walk;
    blocks = walk.blocks();
    walk.part(root, () -> LAST_TRANSACTION, () -> readLinked(root));
    walk.part(root, () -> LAST_TRANSACTION, () -> readLatest(root));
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

  /**
   * Enters what the linked log has freed, and checks that it changes only the set. Call it last.
   */
  void checkLog() {
    boolean allIsReached = !walk.isDamaged();
    for (int i = 0; i < linked.size(); i++) {
      long block = linked.first(i);
      if (linked.second(i) == LinkedLog.FREE
          && walk.check(!walk.hasEntered(block), offset(block), "the log frees a block in use")) {
        walk.enterRoot(block, blocks.shape(block));
      }
    }
    for (int i = 0; allIsReached && i < linked.size(); i++) {
      long block = linked.first(i);
      walk.check(walk.hasEntered(block), offset(block), "the log changes a block outside its set");
    }
  }

  /** As {@link Log#finish} does. */
  private void readLatest(long root) {
    Mark last = Mark.latest(blocks, root);
    boolean hasLast = putOnTop(root, last.number());
    if (!putOnTop(root, Mark.after(last.number())) && !hasLast && last.inline()) {
      throw walk.damage(offset(root), "the log of the last commit is overwritten");
    }
  }

  /** Returns whether that commit's log is there. */
  private boolean putOnTop(long root, int number) {
    if (number == linkedNumber) {
      for (int i = 0; i < linked.size(); i++) {
        changes.put(linked.first(i), linked.second(i), linked.value(i));
      }
      return true;
    } else if (InlineLog.isWhole(blocks, root, number)) {
      InlineLog.read(blocks, root, number, this::readChecked, changes::put);
      return true;
    }
    return false;
  }

  /** For a link that the walk has yet to come to. */
  private long readChecked(long block, int cell) {
    if (!blocks.isIntact(block) || cell >= blocks.shape(block).cells()) {
      throw blocks.damaged("a link on the way to an array is overwritten");
    }
    return read(block, cell);
  }

  private void readLinked(long root) {
    long log = blocks.read(root, Log.LINKED);
    if (log == LinkedLog.NONE) {
      return;
    }
    int length = blocks.isIntact(log) ? blocks.shape(log).cells() / 2 : 0;
    walk.follow(root, Log.LINKED, LinkedLog.shape(length));
    walk.check(
        LinkedLog.length(blocks, log) == length,
        offset(log),
        "the length of the log is overwritten");
    linkedNumber = LinkedLog.number(blocks, log);
    for (int i = 0; i < length; i++) {
      int cell = 2 * i;
      walk.part(log, () -> LAST_TRANSACTION, () -> readEntry(log, cell));
    }
  }

  private void readEntry(long log, int at) {
    long target = blocks.read(log, at);
    int cell = Word.tag(target);
    if (!blocks.isIntact(target)
        || (cell != LinkedLog.FREE && cell >= blocks.shape(target).cells())) {
      throw walk.damage(offset(log, at), "an entry of the log names no cell");
    }
    linked.put(Word.withTag(target, 0), cell, blocks.read(log, at + 1));
  }
}
