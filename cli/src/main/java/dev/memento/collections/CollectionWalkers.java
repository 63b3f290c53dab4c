package dev.memento.collections;

import dev.memento.cli.walk.Walker;
import java.util.List;

/** The command line's way into this package: a {@link Walker} for each collection. */
public final class CollectionWalkers {
  /** All of them. */
  public static final List<Walker> ALL =
      List.of(new QueueWalker(), new TreiberStackWalker(), new SetWalker(), new MapWalker());

  private CollectionWalkers() {}
}
