/** Pools, workers, mementos and the primitives that persistent collections are built from. */
module dev.memento {
  requires transitive org.jspecify;
  requires dev.memento.shim;
  requires static jdk.jfr;
  requires jdk.nio.mapmode;
  requires jdk.unsupported;

  exports dev.memento;
  exports dev.memento.codec;
  exports dev.memento.error;
  exports dev.memento.lowlevel;

  // The kit runs a pool on its own medium and audits the heap. Transactions store checked numbers.
  exports dev.memento.internal.heap to
      dev.memento.testkit,
      dev.memento.transactions;
  exports dev.memento.internal.log to
      dev.memento.testkit;
  exports dev.memento.internal.medium to
      dev.memento.testkit;
  exports dev.memento.internal.monitor to
      dev.memento.testkit;
  exports dev.memento.internal.pool to
      dev.memento.testkit;
  exports dev.memento.internal.replay to
      dev.memento.testkit;
  exports dev.memento.internal.session to
      dev.memento.testkit;

  opens dev.memento to
      dev.memento.testkit;
}
