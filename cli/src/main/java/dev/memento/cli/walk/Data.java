package dev.memento.cli.walk;

/** One of the named things in a set of transactions. */
public record Data(String name, Data.Kind kind) {
  /** What it was opened as. */
  public enum Kind {
    ARRAY,
    VARIABLE,
    OBJECTS,
    MAP
  }
}
