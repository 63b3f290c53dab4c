package dev.memento.stress.fuzz;

/** What came of an input that broke no promise, from the best to the worst. */
enum Outcome {
  /** All was read as it had been written. */
  READ,
  /** The reader threw the exception that it may. */
  REFUSED,
  /** Something else was read, as this kind of damage allows. */
  UNNOTICED
}
