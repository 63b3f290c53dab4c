package dev.memento.transactions;

import dev.memento.lowlevel.Word;

/** What an attempt keeps in ordinary memory. The next one reuses it. */
final class Workspace {
  /** The new word of each cell of an old block, and the old blocks that are freed. */
  final LongIndex changes = new LongIndex();

  /** Those of the first few changes that are in arrays, by array and index. */
  final LongIndex elements = new LongIndex();

  /** The blocks that are new, or that are not fixed and have changes. */
  final LongIndex touched = new LongIndex();

  /** For the attempt's {@link Control}. */
  final LongIndex notes = new LongIndex();

  final long[] row = new long[Node.ROW];

  /** Returns whether an {@link InlineLog} can hold the changes. */
  boolean fitsInline() {
    for (int i = 0; i != elements.size(); i++) {
      if (Word.isReference(elements.value(i))) {
        return false;
      }
    }
    return elements.size() == changes.size();
  }

  void clear() {
    changes.clear();
    elements.clear();
    touched.clear();
    notes.clear();
    changes.trim();
    touched.trim();
    notes.trim();
  }
}
