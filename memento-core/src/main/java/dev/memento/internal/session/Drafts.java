package dev.memento.internal.session;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Limbo;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.lowlevel.Word;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that the running step has allocated and not yet published. Keeping them here, and not
 * on the thread's stack, is what lets another thread free them if this one dies.
 */
final class Drafts {
  /** Above this many drafts, finding one goes through an index. */
  private static final int FEW = 8;

  private static final class Draft {
    long address;
    long header;

    /** How many of its leading bytes have changed since they were flushed. */
    long unflushed;

    /** Whether a link to a draft was ever put in it. */
    boolean mayLink;

    /** Whether the attempt in flight would publish it. */
    boolean linked;

    void copy(Draft other) {
      address = other.address;
      header = other.header;
      unflushed = other.unflushed;
      mayLink = other.mayLink;
      linked = other.linked;
    }
  }

  private final Medium medium;
  private final Longs unvisited = new Longs();

  /** The first {@code count} are in use, and the others wait to be reused. */
  private Draft[] drafts = {};

  private int count;

  /** Holds all drafts or none. */
  private final Map<Long, Draft> index = new HashMap<>();

  Drafts(Medium medium) {
    this.medium = medium;
  }

  void add(long address, long header) {
    if (count == drafts.length) {
      drafts = Arrays.copyOf(drafts, 2 * count + 2);
      Arrays.setAll(drafts, i -> i < count ? drafts[i] : new Draft());
    }
    Draft draft = drafts[count++];
    draft.address = address;
    draft.header = header;
    draft.unflushed = Block.size(header);
    draft.mayLink = false;
    draft.linked = false;
    if (!index.isEmpty()) {
      index.put(address, draft);
    }
  }

  boolean contains(long address) {
    return find(address) != null;
  }

  /** Writes one word of a draft. */
  void store(long address, long wordAddress, long value) {
    Draft draft = require(address);
    draft.unflushed = Math.max(draft.unflushed, wordAddress + Long.BYTES - address);
    draft.mayLink |= linkedBy(value) != null;
    medium.store(wordAddress, value);
  }

  /** Writes the first cells of a draft. */
  void storeCells(long address, long[] words, int cells) {
    Draft draft = require(address);
    draft.unflushed = Math.max(draft.unflushed, Block.word(0, cells));
    for (int i = 0; i < cells && !draft.mayLink && count > 1; i++) {
      draft.mayLink = linkedBy(words[i]) != null;
    }
    medium.storeWords(Block.word(address, 0), words, cells);
  }

  void flushChanges(Flusher flusher) {
    for (int i = 0; i != count; i++) {
      Draft draft = drafts[i];
      if (draft.unflushed > 0) {
        flusher.flush(draft.address, draft.unflushed);
        draft.unflushed = 0;
      }
    }
  }

  /** Notes the drafts that {@code word} leads to, while their cells are still this thread's. */
  void markLinkedFrom(long word) {
    for (int i = 0; i != count; i++) {
      drafts[i].linked = false;
    }
    unvisited.clear();
    mark(word);
    while (!unvisited.isEmpty()) {
      Draft draft = require(unvisited.pop());
      for (int cell = 0; cell < Block.cells(draft.header); cell++) {
        mark(medium.load(Block.word(draft.address, cell)));
      }
    }
  }

  /** Forgets the noted drafts, which are part of a structure now; returns how many are counted. */
  int publishLinked() {
    int counted = 0;
    for (int i = count; i != 0; i--) {
      Draft draft = drafts[i - 1];
      if (draft.linked) {
        counted += Block.count(draft.header);
        remove(draft);
      }
    }
    return counted;
  }

  /** Gives up a draft. It goes through limbo because a record may have pinned it. */
  void retire(long address, Limbo limbo) {
    remove(require(address));
    limbo.retire(address);
  }

  void retireAll(Limbo limbo) {
    while (count > 0) {
      retire(drafts[count - 1].address, limbo);
    }
  }

  private void remove(Draft draft) {
    Draft last = drafts[--count];
    if (!index.isEmpty()) {
      index.put(last.address, draft);
      index.remove(draft.address);
    }
    if (draft != last) {
      draft.copy(last);
    }
  }

  private void mark(long word) {
    Draft draft = linkedBy(word);
    if (draft != null && !draft.linked) {
      draft.linked = true;
      if (draft.mayLink) {
        unvisited.add(draft.address);
      }
    }
  }

  private @Nullable Draft linkedBy(long word) {
    return Word.isReference(word) ? find(Block.address(word)) : null;
  }

  private Draft require(long address) {
    Draft draft = find(address);
    if (draft == null) {
      throw new IllegalArgumentException(
          "Only a block that this step allocated and has not published can be initialized or"
              + " discarded");
    }
    return draft;
  }

  private @Nullable Draft find(long address) {
    if (count > FEW) {
      return lookUp(address);
    }
    for (int i = 0; i != count; i++) {
      if (drafts[i].address == address) {
        return drafts[i];
      }
    }
    return null;
  }

  private @Nullable Draft lookUp(long address) {
    if (index.isEmpty()) {
      Arrays.stream(drafts, 0, count).forEach(draft -> index.put(draft.address, draft));
    }
    return index.get(address);
  }
}
