/** Concurrent collections that live in a file. */
module dev.memento.collections {
  requires transitive dev.memento;

  exports dev.memento.collections;
  exports dev.memento.procedures;
}
