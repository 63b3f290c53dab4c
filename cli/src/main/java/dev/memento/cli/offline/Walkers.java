package dev.memento.cli.offline;

import dev.memento.VariableWalkers;
import dev.memento.cli.walk.BlockWalker;
import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Walker;
import dev.memento.collections.CollectionWalkers;
import dev.memento.internal.pool.Name;
import dev.memento.procedures.KeyTableWalker;
import dev.memento.transactions.TransactionsWalker;
import java.util.List;
import java.util.stream.Stream;

/** Chooses the walker for a structure. */
final class Walkers {
  /**
   * A request has the shape of a map's entry and is easier to tell, so its walker is asked first.
   */
  static final List<Walker> KNOWN =
      Stream.of(
              VariableWalkers.ALL,
              List.<Walker>of(KeyTableWalker.INSTANCE, TransactionsWalker.INSTANCE),
              CollectionWalkers.ALL)
          .flatMap(List::stream)
          .toList();

  private Walkers() {}

  /** Goes by the kind, or where that is lost with the name, by the root. */
  static Walker of(Name name, Blocks blocks) {
    return KNOWN.stream()
        .filter(
            walker ->
                name.text().isEmpty()
                    ? walker.recognizes(blocks, name.root())
                    : name.kind().version() == 1
                        && walker.algorithm().equals(name.kind().algorithm()))
        .findAny()
        .orElse(BlockWalker.INSTANCE);
  }
}
