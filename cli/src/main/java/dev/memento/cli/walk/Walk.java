package dev.memento.cli.walk;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.BlockSet;
import dev.memento.internal.heap.Finding;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One pass over one structure. It enters each block at most once, so it ends whatever the links
 * are, and damage ends only the {@linkplain #part part} that it is in.
 */
public final class Walk {
  private final Blocks blocks;
  private final Visitor visitor;
  private final LongConsumer progress;
  private final BlockSet entered = new BlockSet();
  private final BlockSet enteredByAll;
  private @Nullable String variant;
  private long elements;
  private long counted;
  private boolean astray;
  private boolean shares;
  private boolean damaged;

  /**
   * Prepares a pass.
   *
   * @param enteredByAll the blocks of earlier passes, to which this one adds its own
   * @param progress hears the size of each block
   */
  public Walk(Blocks blocks, BlockSet enteredByAll, Visitor visitor, LongConsumer progress) {
    this.blocks = blocks;
    this.enteredByAll = enteredByAll;
    this.visitor = visitor;
    this.progress = progress;
  }

  /** Walks a structure, and compares it with the count that a clean close saved, if one did. */
  public void run(Walker walker, long root, OptionalLong savedCount) {
    part(root, () -> "all that it holds", () -> walker.walk(this, root));
    long saved = savedCount.orElse(counted);
    if (saved > counted && !damaged) {
      loss(miscount(root, counted, saved), "entries: " + (saved - counted));
    } else if (saved != counted) {
      flaw(miscount(root, counted, saved));
    }
  }

  /** Returns the finding that a structure's count is not the saved one. */
  public static Finding miscount(long root, long found, long saved) {
    return new Finding(
        Blocks.offset(root), "its count is " + found + ", and was " + saved + " at the close");
  }

  /** Returns the blocks. */
  public Blocks blocks() {
    return blocks;
  }

  /** Returns how many elements were intact and in their places. */
  public long elements() {
    return elements;
  }

  /** Returns whether anything was wrong. */
  public boolean isDamaged() {
    return damaged;
  }

  /** Returns which of several algorithms the structure uses, if its kind has several. */
  public Optional<String> variant() {
    return Optional.ofNullable(variant);
  }

  /** Notes that. */
  public void setVariant(String name) {
    variant = name;
  }

  /**
   * Reads a part of the structure, at or behind {@code block}; if that throws, reports the loss.
   *
   * @return whether the part was read to its end
   */
  public boolean part(long block, Supplier<String> what, Runnable reading) {
    try {
      reading.run();
      return true;
    } catch (Damage damage) {
      loss(damage.finding(), what.get());
    } catch (PoolCorruptException refusal) {
      loss(Finding.of(Blocks.offset(block), refusal), what.get());
    }
    return false;
  }

  /** Checks a part of the structure that holds no element; if that throws, reports a flaw. */
  public void aside(long block, Runnable checking) {
    try {
      checking.run();
    } catch (Damage damage) {
      flaw(damage.finding());
    } catch (PoolCorruptException refusal) {
      flaw(Finding.of(Blocks.offset(block), refusal));
    }
  }

  /** Returns what to throw to end the current part. */
  public RuntimeException damage(long offset, String problem) {
    return new Damage(offset, problem);
  }

  /** Enters the structure's root, which must have this shape. */
  public void enterRoot(long root, Shape shape) {
    enter(Blocks.offset(root), root, shape);
  }

  /** Enters the block that a cell links to, which must have this shape; returns the link. */
  public long follow(long block, int cell, Shape shape) {
    return enter(Blocks.offset(block, cell), blocks.read(block, cell), shape);
  }

  /** Enters a block by a link that is stored at {@code offset}; returns the link. */
  public long enter(long offset, long link, Shape shape) {
    if (!blocks.has(link, shape)) {
      String objection = blocks.objection(link);
      throw new Damage(
          offset, objection != null ? objection : leadsTo(link, "holds another kind of block"));
    }
    if (!entered.add(Blocks.offset(link))) {
      throw new Damage(offset, leadsTo(link, "another link has led to already"));
    }
    if (!enteredByAll.add(Blocks.offset(link)) && !shares) {
      shares = true;
      flaw(offset, leadsTo(link, "is also part of another collection"));
    }
    counted += shape.counted() ? 1 : 0;
    progress.accept(blocks.sizeOf(link));
    return link;
  }

  /** Returns whether a link leads to a block that this pass has entered. */
  public boolean hasEntered(long link) {
    return Word.isReference(link) && entered.contains(Blocks.offset(link));
  }

  /** Says which data of a set of transactions the next elements are from. */
  public void data(Data data) {
    visitor.data(data);
  }

  /** Reports an element; as a stray, if the walk may have left the structure. */
  public void element(Element element) {
    if (astray) {
      visitor.stray(element);
    } else {
      elements++;
      visitor.element(element);
    }
  }

  /** Reports an element that is not where it should be. */
  public void stray(Element element) {
    visitor.stray(element);
  }

  /** Reports a request, which counts as an element if it is in its place. */
  public void request(KeptRequest request, boolean inPlace) {
    elements += inPlace ? 1 : 0;
    visitor.request(request, inPlace);
  }

  /** Reports a link that leads to a proper block, but not the right one. Only strays follow. */
  public void goAstray(long offset, String problem, String what) {
    if (!astray) {
      astray = true;
      loss(offset, problem, what);
    }
  }

  /** Reports a flaw unless an invariant holds, and returns whether it does. */
  public boolean check(boolean holds, long offset, String problem) {
    if (!holds) {
      flaw(offset, problem);
    }
    return holds;
  }

  /** Reports a broken invariant that costs no element. */
  public void flaw(long offset, String problem) {
    flaw(new Finding(offset, problem));
  }

  /** Likewise. */
  public void flaw(Finding finding) {
    damaged = true;
    visitor.flaw(finding);
  }

  /** Reports damage that costs {@code what}. */
  public void loss(long offset, String problem, String what) {
    loss(new Finding(offset, problem), what);
  }

  void block(long block) {
    visitor.block(block);
  }

  private void loss(Finding finding, String what) {
    damaged = true;
    visitor.loss(finding, what);
  }

  private static String leadsTo(long link, String problem) {
    return "a link leads to offset " + Blocks.offset(link) + ", which " + problem;
  }
}
