package dev.memento.internal.pool;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.pool.Catalog.Item;
import dev.memento.internal.replay.Target;
import dev.memento.internal.session.Session;
import dev.memento.internal.session.Sessions;
import dev.memento.lowlevel.Word;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The dropping of one structure. It takes effect when the name is unlinked; the rest only frees
 * space, which the collector does instead if the process dies. If just the thread dies, another can
 * {@link #finish} from where it was.
 *
 * <p>Dropping is the way to be rid of a damaged structure, so damage does not fail it. What lies
 * behind a damaged block stays allocated until the collector next runs.
 */
final class Demolition {
  private static final int BLOCKS_PER_VISIT = 1024;
  private static final int GRAIN = 16;

  private final Sessions sessions;
  private final Catalog<Target> catalog;
  private final Item<Target> item;
  private final Longs standing = new Longs();
  private final Map<Integer, BitSet> seen = new HashMap<>();
  private boolean unreachable;

  Demolition(Sessions sessions, Catalog<Target> catalog, Item<Target> item) {
    this.sessions = sessions;
    this.catalog = catalog;
    this.item = item;
  }

  void finish() {
    if (!unreachable) {
      item.handle().markDropped();
      catalog.unlink(item.name().entry());
      sessions.awaitRunningSteps();
      item.handle().wakeWaiters();
      catalog.forget(item);
      discover(item.name().entry());
      unreachable = true;
    }
    while (!standing.isEmpty()) {
      Session session = sessions.borrow();
      try {
        retireSome(session);
        session.shed();
      } finally {
        session.release();
      }
    }
  }

  /** Retires, rather than frees, since a record may still name a block. */
  private void retireSome(Session session) {
    Longs links = new Longs();
    for (int i = 0; i < BLOCKS_PER_VISIT && !standing.isEmpty(); i++) {
      long block = standing.get(standing.size() - 1);
      try {
        readLinks(session, block, links);
        session.retire(block);
      } catch (PoolCorruptException damaged) {
        links.clear();
      }
      standing.pop();
      while (!links.isEmpty()) {
        discover(links.pop());
      }
    }
  }

  private void readLinks(Session session, long block, Longs links) {
    int cells = Block.cells(Block.checkedHeader(session.medium(), block));
    boolean isEntry = block == Block.address(item.name().entry());
    for (int cell = isEntry ? Name.NEXT + 1 : 0; cell < cells; cell++) {
      links.add(session.read(Block.word(block, cell)));
    }
  }

  private void discover(long word) {
    if (Word.isReference(word)) {
      long block = Block.address(word);
      BitSet inChunk = seen.computeIfAbsent(Chunks.containing(block), chunk -> new BitSet());
      int bit = (int) (block % Chunks.SIZE / GRAIN);
      if (!inChunk.get(bit)) {
        inChunk.set(bit);
        standing.add(block);
      }
    }
  }
}
