package dev.memento.cli.offline;

import dev.memento.cli.output.Text;
import dev.memento.cli.walk.BlockWalker;
import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Visitor;
import dev.memento.cli.walk.Walk;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.BlockSet;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.heap.Relocation;
import dev.memento.internal.pool.Name;
import dev.memento.internal.replay.History;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/**
 * Looks in users' own structures for references that are kept as plain numbers, in a field or as a
 * record's value. Moving their blocks would leave them dangling, and changing them could change a
 * number that only looks like one.
 */
final class HiddenReferences implements Visitor {
  private final Blocks blocks;
  private final Relocation relocation;
  private final Name structure;

  private HiddenReferences(Blocks blocks, Relocation relocation, Name structure) {
    this.blocks = blocks;
    this.relocation = relocation;
    this.structure = structure;
  }

  /** Throws a {@link Refusal} if an undamaged pool has one. */
  static void check(Examination pool, Relocation relocation) {
    Blocks blocks = new Blocks(pool.image());
    Map<Long, List<History.Taken>> steps =
        pool.workers().stream()
            .flatMap(it -> it.history().orElseThrow().steps().stream())
            .collect(Collectors.groupingBy(History.Taken::structureId));
    for (Name name : pool.image().structures()) {
      if (Walkers.of(name, blocks) == BlockWalker.INSTANCE) {
        HiddenReferences search = new HiddenReferences(blocks, relocation, name);
        new Walk(blocks, new BlockSet(), search, size -> {})
            .run(BlockWalker.INSTANCE, name.root(), OptionalLong.empty());
        steps.getOrDefault(name.id(), List.of()).forEach(search::step);
      }
    }
  }

  @Override
  public void block(long block) {
    for (int field = 0; field < blocks.shape(block).fields(); field++) {
      refuseIfReference(blocks.field(block, field), "a field of the block", Blocks.offset(block));
    }
  }

  @Override
  public void flaw(Finding finding) {}

  @Override
  public void loss(Finding finding, String what) {}

  private void step(History.Taken step) {
    refuseIfReference(step.value(), "the value of the record", step.offset());
  }

  private void refuseIfReference(long number, String where, long offset) {
    if (number == Block.reference(Blocks.offset(number))
        && relocation.isLive(Blocks.offset(number))) {
      throw new Refusal(
          "%s keeps a reference in %s at offset %d, and only those in cells can be moved"
              .formatted(Text.quote(structure.text()), where, offset));
    }
  }
}
