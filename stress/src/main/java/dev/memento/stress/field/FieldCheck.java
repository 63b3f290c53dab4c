package dev.memento.stress.field;

import dev.memento.stress.harness.Check;

/** A check of a fixed size, which has no use for a budget. */
abstract class FieldCheck extends Check {
  static final int MIB = 1 << 20;

  @Override
  protected final int share() {
    return 1;
  }
}
