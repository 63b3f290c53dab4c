package dev.memento.transactions;

/** Unwinds a body that has to start over. It is an error so that a body's catch lets it pass. */
final class Conflict extends Error {
  private static final long serialVersionUID = 1;

  Conflict() {
    super("The transaction met another, and will start over", null, false, false);
  }
}
