package dev.memento.cli.offline;

import dev.memento.cli.output.Progress;
import dev.memento.cli.walk.BlockWalker;
import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Visitor;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.BlockSet;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.heap.Survey;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Name;
import dev.memento.internal.pool.PoolImage;
import dev.memento.internal.replay.History;
import dev.memento.lowlevel.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Every check of a pool, and what they learn on the way. A trace by the blocks' own headers comes
 * first, then the journals, then the saved heap; and last each structure's own invariants.
 */
public final class Examination {
  /**
   * What is known of a collection.
   *
   * @param type what users call it
   * @param variant a queue's algorithm
   * @param size how many elements are intact; of a user's own structure, its counted blocks
   * @param tally its blocks
   */
  public record Collection(
      Name name, String type, Optional<String> variant, long size, Survey.Tally tally) {}

  /**
   * What is known of a worker.
   *
   * @param history its latest operation, unless its journal is damaged
   */
  public record Worker(Name name, Optional<History> history) {}

  private final PoolImage image;
  private final Progress progress;
  private final Survey survey;
  private final Findings findings = new Findings();
  private final List<Collection> collections = new ArrayList<>();
  private final List<Worker> workers = new ArrayList<>();

  /** Examines an image. */
  public Examination(PoolImage image, Progress progress) {
    this.image = image;
    this.progress = progress;
    image.faults().stream().map(PoolImage.Fault::finding).forEach(findings.in("pool", ""));
    survey =
        new Survey(image.medium(), image.space(), Engine.ROOTS, image::valueOf, progress::advance);
    progress.begin("Tracing", heapBytes());
    List<Survey.Tally> tallies =
        image.structures().stream().map(name -> trace("collection", name)).toList();
    image.workers().forEach(name -> trace("worker", name));
    survey.trace(Engine.ROOTS, findings.in("pool", ""));
    image.workers().forEach(name -> workers.add(new Worker(name, readJournal(name))));
    progress.begin("Checking", survey.total().bytes());
    BlockSet entered = new BlockSet();
    for (int i = 0; i < tallies.size(); i++) {
      collections.add(check(image.structures().get(i), tallies.get(i), entered));
    }
    compareWithSnapshot();
  }

  /** Returns the image. */
  public PoolImage image() {
    return image;
  }

  /** Returns the damage. */
  public Findings findings() {
    return findings;
  }

  /** Returns the collections by name. */
  public List<Collection> collections() {
    return List.copyOf(collections);
  }

  /** Returns the workers by name. */
  public List<Worker> workers() {
    return List.copyOf(workers);
  }

  /** Returns the tally of all live blocks. */
  public Survey.Tally total() {
    return survey.total();
  }

  /** Returns the size of the pool without its log. */
  public long heapBytes() {
    return Chunks.bytes(image.space().limit());
  }

  Survey survey() {
    return survey;
  }

  private Survey.Tally trace(String part, Name name) {
    return survey.trace(Blocks.offset(name.root()), findings.in(part, name.text()));
  }

  private Optional<History> readJournal(Name worker) {
    Consumer<Finding> own = findings.in("worker", worker.text());
    try {
      History history = image.history(worker);
      for (History.Taken step : history.steps()) {
        if (image.canReplay() && step.block() != Word.NULL) {
          survey.keep(step.offset(), Blocks.offset(step.block()), own);
        }
      }
      return Optional.of(history);
    } catch (PoolCorruptException damaged) {
      own.accept(Finding.of(Blocks.offset(worker.root()), damaged));
      return Optional.empty();
    }
  }

  private Collection check(Name name, Survey.Tally tally, BlockSet entered) {
    Consumer<Finding> own = findings.in("collection", name.text());
    Blocks blocks = new Blocks(image);
    Walker walker = Walkers.of(name, blocks);
    OptionalLong saved = image.savedCount(name);
    if (walker == BlockWalker.INSTANCE) { // The trace has done all that this would.
      if (saved.orElse(tally.counted()) != tally.counted()) {
        own.accept(Walk.miscount(name.root(), tally.counted(), saved.getAsLong()));
      }
      return new Collection(name, walker.type(), Optional.empty(), tally.counted(), tally);
    }
    Walk walk = new Walk(blocks, entered, Visitor.ofDamage(own), progress::advance);
    walk.run(walker, name.root(), saved);
    return new Collection(name, walker.type(), walk.variant(), walk.elements(), tally);
  }

  private void compareWithSnapshot() {
    Consumer<Finding> heap = findings.in("heap", "");
    if (image.snapshot().isPresent()) {
      survey.compare(image.snapshot().get(), heap);
    } else if (image.snapshotOffset().isPresent()) {
      heap.accept(
          new Finding(
              image.snapshotOffset().getAsLong(),
              "the saved heap fails its checksum; opening and closing the pool saves it anew"));
    }
  }
}
