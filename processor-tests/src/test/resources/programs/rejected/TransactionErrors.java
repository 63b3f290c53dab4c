class TransactionErrors {
  long attempts;
  Tx kept;

  void aBodyMayRunAgain(Transactions bank, TxLongArray array, PersistentLong total, Memento m) {
    bank.run(tx -> attempts++, m.at("field")); // side-effect
    bank.run(tx -> kept = tx, m.at("kept")); // side-effect
    bank.run(tx -> System.out.println(array.get(tx, 0)), m.at("print")); // unknown-call
    bank.call(tx -> total.addAndGet(1), m.at("plain")); // plain-call
    bank.call(Codec.LONG, tx -> total.addAndGet(1, m.at("add")), m.at("step")); // memento-escapes
  }

  void aTransactionWithoutAMementoIsNoStep(Transactions bank, TxLongArray array, Memento m) {
    bank.run(tx -> array.set(tx, 0, 1)); // plain-call
    m.checkpointLong(() -> bank.call(tx -> array.get(tx, 0))); // plain-call
  }
}
