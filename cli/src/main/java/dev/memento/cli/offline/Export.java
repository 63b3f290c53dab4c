package dev.memento.cli.offline;

import dev.memento.cli.output.Json;
import dev.memento.cli.output.Progress;
import dev.memento.cli.walk.BlockWalker;
import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Visitor;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.BlockSet;
import dev.memento.internal.heap.Census;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.pool.Name;
import dev.memento.internal.pool.PoolImage;
import dev.memento.internal.replay.History;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import dev.memento.procedures.UnfinishedRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/**
 * Writes a pool's contents as JSON Lines, in one pass that keeps no element.
 *
 * <p>A clean close has saved which blocks were in use. Those that no link leads to any more come
 * last, as strays. After a crash they cannot be told from freed blocks, and are lost.
 */
public final class Export {
  /**
   * What an export holds.
   *
   * @param saved elements, and blocks of users' own structures
   * @param strays intact elements whose place is in doubt
   * @param losses lines that list something as lost
   * @param flaws lines of damage that cost no element
   */
  public record Summary(long saved, long strays, long losses, long flaws) {
    /** Returns whether no damage was met. */
    public boolean isComplete() {
      return strays + losses + flaws == 0;
    }

    /** Adds the figures to an object. */
    public Json.Members addTo(Json.Members object) {
      return object
          .with("complete", isComplete())
          .with("saved", saved)
          .with("strays", strays)
          .with("lost", losses)
          .with("damage", flaws);
    }
  }

  /** A collection that has been walked, and that strays may be from. */
  private record Walked(Name name, Walker walker, boolean damaged) {}

  private static final int FORMAT = 1;

  private final PoolImage image;
  private final Blocks blocks;
  private final Json out;
  private final Progress progress;
  private final Predicate<Name> wanted;
  private final ExportLines.Counts counts = new ExportLines.Counts();
  private final ExportLines general;
  private final BlockSet entered = new BlockSet();
  private final List<Walked> walked = new ArrayList<>();

  /** Prepares the export of the wanted collections. */
  public Export(PoolImage image, Predicate<Name> wanted, Json out, Progress progress) {
    this.image = image;
    this.wanted = wanted;
    this.out = out;
    this.progress = progress;
    blocks = new Blocks(image);
    general = new ExportLines(out, counts, image, Optional.empty());
  }

  /** Writes the lines. The last is the summary, so an export that was cut short shows. */
  public Summary run() {
    out.add(Descriptions.ofPool(line("pool").with("format", FORMAT), image));
    image.faults().forEach(it -> general.loss(it.finding(), it.cost()));
    progress.begin("Exporting", Chunks.bytes(image.space().limit()));
    image.structures().forEach(this::writeCollection);
    image.workers().forEach(this::writeWorker);
    image.snapshot().ifPresent(this::writeStrays);
    Summary summary = new Summary(counts.saved, counts.strays, counts.losses, counts.flaws);
    out.add(summary.addTo(line("summary")));
    out.flush();
    return summary;
  }

  /** One that is not wanted is walked all the same, or its blocks would pass for strays. */
  private void writeCollection(Name name) {
    Walker walker = Walkers.of(name, blocks);
    if (wanted.test(name)) {
      out.add(
          Descriptions.ofCollection(line("collection"), name, walker.type())
              .with("root", Blocks.offset(name.root()))
              .with("mayBeDropped", image.mayBeDropped(name)));
    }
    Walk walk = newWalk(linesOf(name));
    walk.run(walker, name.root(), image.savedCount(name));
    walked.add(new Walked(name, walker, walk.isDamaged()));
  }

  private void writeWorker(Name name) {
    Optional<History> history = Optional.empty();
    try {
      history = Optional.of(image.history(name));
    } catch (PoolCorruptException damaged) {
      general.loss(Finding.of(Blocks.offset(name.root()), damaged), "a worker's latest operation");
    }
    out.add(Descriptions.ofWorker(line("worker"), image, name, history));
    history
        .filter(it -> it.status() == History.Status.UNFINISHED && image.canReplay())
        .ifPresent(it -> writeAllHeld(name, it));
  }

  private void writeAllHeld(Name worker, History history) {
    Optional<UnfinishedRequest> request = UnfinishedRequest.of(image, worker, history);
    request
        .filter(it -> wanted.test(it.set()))
        .ifPresent(it -> linesIn(it.set()).held(worker, it.step(), it.request()));
    history.steps().stream()
        .filter(step -> step.replayed() && step.block() != Word.NULL)
        .filter(step -> request.isEmpty() || !request.get().step().equals(step))
        .forEach(step -> writeHeld(worker, step));
  }

  private void writeHeld(Name worker, History.Taken step) {
    Optional<Name> target = image.structure(step.structureId());
    Walker walker = target.map(it -> Walkers.of(it, blocks)).orElse(BlockWalker.INSTANCE);
    // The schema of a user's own structure need not be that of its payloads.
    ExportLines lines =
        new ExportLines(out, counts, image, target.filter(it -> walker != BlockWalker.INSTANCE));
    if (!blocks.isIntact(step.block())) {
      Finding finding = new Finding(step.offset(), "the block that a record keeps is overwritten");
      lines.loss(finding, "the result of a step of an unfinished operation");
    } else if (blocks.hasPayload(step.block()) && target.map(wanted::test).orElse(true)) {
      lines.held(worker, step, walker.pinned(blocks, step.block()));
    }
  }

  private void writeStrays(Census saved) {
    markBookkeeping();
    BlockSet strays = new BlockSet();
    BlockSet.linkedIn(saved).forEach(unlessEntered(strays::add));
    for (Walker walker : Walkers.KNOWN) {
      Walk walk = newWalk(ownerOfStrays(walker).map(it -> linesOf(it.name)).orElse(general));
      strays.forEach(unlessEntered(offset -> salvage(walk, walker, Block.reference(offset))));
    }
    Walk rest = newWalk(general);
    strays.forEach(unlessEntered(offset -> salvageBytes(rest, Block.reference(offset))));
  }

  /** Enters the blocks that hold no elements: names, schemas and journals. */
  private void markBookkeeping() {
    Visitor ignore = Visitor.ofDamage(ignored -> {});
    for (Name worker : image.workers()) {
      newWalk(ignore).run(BlockWalker.INSTANCE, worker.root(), OptionalLong.empty());
    }
    image.nameBlocks().forEach(entered::add);
  }

  private LongConsumer unlessEntered(LongConsumer action) {
    return offset -> {
      if (!entered.contains(offset)) {
        action.accept(offset);
      }
    };
  }

  private void salvage(Walk walk, Walker walker, long block) {
    if (blocks.isIntact(block) && walker.mayOwn(blocks, block)) {
      walk.part(block, () -> "one stray element", () -> walker.salvage(walk, block));
    }
  }

  private void salvageBytes(Walk walk, long block) {
    if (!blocks.isIntact(block)) {
      walk.loss(Blocks.offset(block), "a block that was in use is overwritten", "what it held");
    } else if (blocks.hasPayload(block) && blocks.has(block, Shape.BYTES)) {
      walk.stray(Element.of(block, blocks.payload(block)));
    } else {
      general.strayBlock(block);
    }
  }

  /**
   * Returns the only damaged collection of an algorithm. A wiped link need not show, though; so if
   * nothing else can be the cause, it returns the only collection of that algorithm at all.
   */
  private Optional<Walked> ownerOfStrays(Walker walker) {
    boolean unexplained =
        image.faults().isEmpty()
            && walked.stream().noneMatch(it -> it.damaged || it.walker == BlockWalker.INSTANCE);
    List<Walked> suspects =
        walked.stream().filter(it -> it.walker == walker && (it.damaged || unexplained)).toList();
    return suspects.size() == 1 ? Optional.of(suspects.get(0)) : Optional.empty();
  }

  private Visitor linesOf(Name name) {
    return wanted.test(name) ? linesIn(name) : Visitor.ofDamage(ignored -> {});
  }

  private ExportLines linesIn(Name name) {
    return new ExportLines(out, counts, image, Optional.of(name));
  }

  private Walk newWalk(Visitor visitor) {
    return new Walk(blocks, entered, visitor, progress::advance);
  }

  private static Json.Members line(String type) {
    return Json.object().with("type", type);
  }
}
