package dev.memento.examples.payments;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.procedures.Procedure;
import dev.memento.procedures.Procedures;
import java.io.IOException;
import java.util.Objects;
import java.util.UUID;

/** Takes payments: each one once, however often the process dies and the client asks again. */
final class Till {
  private static final Codec<Receipt> RECEIPTS = Codec.record(Receipt.class);

  final PersistentMap<String, Long> balances;
  final PersistentQueue<Receipt> ledger;
  final Procedures procedures;
  final Procedure<Payment, Receipt> pay;

  private final CardNetwork network;

  Till(Pool pool, CardNetwork network) {
    this.network = network;
    balances = PersistentMap.open(pool, "balances", Codec.STRING, Codec.LONG);
    ledger = PersistentQueue.open(pool, "ledger", RECEIPTS);
    procedures = Procedures.open(pool, "till");
    pay = procedures.define("pay", Codec.record(Payment.class), RECEIPTS, this::pay);
  }

  /**
   * The card network comes first, so a payment that it fails has credited nobody. One that a full
   * pool stops may be charged and credited but not booked: retry that, and do not abandon it.
   */
  @Detectable
  private Receipt pay(Payment payment, Memento m) throws IOException {
    String id = m.at("id").checkpoint(Codec.STRING, () -> UUID.randomUUID().toString());
    Receipt receipt = m.at("charge").effect(RECEIPTS, () -> charge(UUID.fromString(id), payment));
    if (Objects.requireNonNull(receipt).approved()) {
      balances.merge(payment.merchant(), payment.cents(), Long::sum, m.at("credit"));
      ledger.offer(receipt, m.at("book"));
    }
    return receipt;
  }

  private Receipt charge(UUID id, Payment payment) throws IOException {
    return new Receipt(id, payment, network.charge(id, payment.card(), payment.cents()));
  }
}
