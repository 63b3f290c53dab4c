package dev.memento.internal.schema;

/** Reads the values of one type, in their {@link Format}. */
@FunctionalInterface
interface Reader {
  /** Reads a value from all that is left of the frame. */
  Object read(Input in);
}
