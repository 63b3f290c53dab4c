package dev.memento.internal.heap;

import java.io.IOException;

/** The part of a file that a heap may use, counted in chunks. */
public interface Space {
  /** Returns the first chunk. */
  int first();

  /** Returns the chunk at which the file ends now. */
  int limit();

  /** Returns the chunk beyond which the file must not grow. */
  int maxLimit();

  /** Returns the limit on the whole file that this follows from, for messages. */
  long maxSize();

  /** Makes the file end at {@code limit} or later, durably. Thread-safe. */
  void growTo(int limit) throws IOException;

  /** Says that the heap is likely to grow to {@code limit} soon. */
  default void expectGrowthTo(int limit) {}
}
