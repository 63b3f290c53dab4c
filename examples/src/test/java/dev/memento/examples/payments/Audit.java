package dev.memento.examples.payments;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingLong;
import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.examples.payments.Client.Reply;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Holds what clients were told against the books. No two payments may have the same amount. */
final class Audit {
  private static final Comparator<Receipt> BY_AMOUNT =
      Comparator.comparing(receipt -> receipt.payment().cents());

  private final Map<Payment, Reply> told = new ConcurrentHashMap<>();

  void hear(Payment payment, Reply reply) {
    assertThat(reply.status()).as("%s", reply).isEqualTo(isGood(payment) ? 201 : 402);
    assertThat(reply).as("a repeat").isEqualTo(told.computeIfAbsent(payment, first -> reply));
  }

  int payments() {
    return told.size();
  }

  void check(Till till) {
    List<Receipt> receipts =
        told.keySet().stream().filter(Audit::isGood).map(this::receipt).sorted(BY_AMOUNT).toList();
    Map<String, Long> balances =
        receipts.stream()
            .map(Receipt::payment)
            .collect(groupingBy(Payment::merchant, summingLong(Payment::cents)));

    assertThat(till.procedures.unfinished()).isEmpty();
    assertThat(till.ledger.stream().sorted(BY_AMOUNT).toList()).isEqualTo(receipts);
    assertThat(Map.copyOf(till.balances)).isEqualTo(balances);
  }

  private Receipt receipt(Payment payment) {
    return new Receipt(UUID.fromString(told.get(payment).body().split("\"", -1)[3]), payment, true);
  }

  private static boolean isGood(Payment payment) {
    return !payment.card().equals("declined");
  }
}
