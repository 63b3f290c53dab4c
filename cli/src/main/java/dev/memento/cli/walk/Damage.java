package dev.memento.cli.walk;

import dev.memento.internal.heap.Finding;

/** Ends the reading of one part of a structure. There may be millions, so it has no stack trace. */
final class Damage extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final long offset;

  Damage(long offset, String problem) {
    super(problem, null, false, false);
    this.offset = offset;
  }

  Finding finding() {
    return Finding.of(offset, this);
  }
}
