import dev.memento.procedures.*;

class Requests {
  void define(Procedures procedures, PersistentLong total) {
    Procedure<Long, Long> add = procedures.define("add", Codec.LONG, Codec.LONG, total::addAndGet);
    procedures.define("relay", Codec.LONG, Codec.LONG, (cents, m) -> {
      String key = m.at("key").checkpoint(Codec.STRING, () -> UUID.randomUUID().toString());
      return m.at("call").effect(Codec.LONG, () -> add.call(key, cents));
    });
  }
}
