import dev.memento.procedures.*;

class ProcedureErrors {
  long fee = 5;

  void aLambdaIsChecked(Procedures procedures, PersistentLong total) {
    procedures.define("twice", Codec.LONG, Codec.LONG, (cents, m) -> {
      total.addAndGet(cents, m.at("add"));
      return total.addAndGet(cents, m.at("add")); // label-reused
    });
    procedures.define("now", Codec.LONG, Codec.LONG, (cents, m) -> System.nanoTime()); // nondeterministic
    procedures.define("plain", Codec.LONG, Codec.LONG, (cents, m) -> total.addAndGet(cents)); // plain-call
    procedures.define("fee", Codec.LONG, Codec.LONG, (cents, m) -> cents + fee); // mutable-state
  }

  class AClassIsChecked implements Procedure.Body<Long, Long> {
    public Long run(Long cents, Memento m) {
      return System.nanoTime(); // nondeterministic
    }
  }

  void aCallIsNoStep(Procedure<Long, Long> pay, Procedures procedures, Memento m) {
    pay.call("key", 1L); // unknown-call
    m.at("pay").checkpointLong(() -> pay.call(1L)); // unknown-call
    procedures.resume(); // unknown-call
  }
}
