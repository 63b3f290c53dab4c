/** Durable transactions, which can be steps of an operation. */
module dev.memento.transactions {
  requires transitive dev.memento;

  exports dev.memento.transactions;
}
